package dev.autoinject.benchmarks;

import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** How long to measure. */
enum Effort {
    /** For figures to publish. */
    FULL,
    /** For a first impression. */
    QUICK,
    /** Only shows that the benchmarks run: its figures mean nothing. */
    SMOKE;

    ChainedOptionsBuilder applyTo(ChainedOptionsBuilder options) {
        return switch (this) {
            case FULL -> options;
            case QUICK -> options.warmupIterations(3).measurementIterations(2);
            case SMOKE ->
                options.forks(0)
                        .warmupIterations(0)
                        .measurementIterations(1)
                        .measurementTime(TimeValue.milliseconds(10));
        };
    }

    /** Returns how many rounds to run of something that gets so many in full. */
    int rounds(int full) {
        return this == FULL ? full : 1;
    }
}
