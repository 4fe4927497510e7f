package dev.autoinject.benchmarks;

import java.util.Arrays;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs every measurement, or the one that the first argument names: {@code jmh}, {@code startup} or {@code http}. */
public final class Benchmarks {
    private Benchmarks() {}

    /** Runs them. After {@code jmh} come JMH's own options, and after {@code startup} the numbers of services. */
    public static void main(String[] arguments) throws Exception {
        String[] rest = Arrays.stream(arguments).skip(1).toArray(String[]::new);
        switch (arguments.length == 0 ? "all" : arguments[0]) {
            case "all" -> {
                jmh();
                StartUp.measure();
                Throughput.measure();
            }
            case "jmh" -> jmh(rest);
            case "startup" -> StartUp.measure(rest);
            case "http" -> Throughput.measure();
            default ->
                throw new IllegalArgumentException(
                        "Unknown measurement '" + arguments[0] + "'; use jmh, startup or http");
        }
    }

    private static void jmh(String... options) throws Exception {
        new org.openjdk.jmh.runner.Runner(new OptionsBuilder()
                        .parent(new CommandLineOptions(options))
                        .addProfiler("gc")
                        .shouldFailOnError(true)
                        .build())
                .run();
    }
}
