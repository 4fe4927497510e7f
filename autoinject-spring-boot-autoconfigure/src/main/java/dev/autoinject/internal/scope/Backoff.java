package dev.autoinject.internal.scope;

import java.util.concurrent.TimeUnit;

/** The pauses of a blocked thread that has to look round now and then: 25, 100 and 400 ms, then a second each. */
final class Backoff {
    static final long SHORTEST = TimeUnit.MILLISECONDS.toNanos(25);
    private static final long LONGEST = TimeUnit.SECONDS.toNanos(1);

    private long pause = SHORTEST;

    long nextNanos() {
        long next = pause;
        pause = Math.min(LONGEST, pause * 4);
        return next;
    }
}
