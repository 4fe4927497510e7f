package dev.autoinject.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Starts a class in a JVM of its own, with or without AutoInject on its class path. */
public final class Jvm {
    /** The peers and the typical application's libraries, which would switch things on by being there. */
    private static final Pattern NOT_LIGHT = Pattern.compile(
            "(guice|dagger|avaje|jmh|aspectj|reactor|spring-(boot-)?data"
                    + "|spring-(aspects|orm|messaging)|.*(jpa|hibernate|jakarta.persistence|security|validation|integration)).*");

    private Jvm() {}

    /** Returns the class path of a {@linkplain WebApp#light light} application. */
    public static String classPath(boolean autoInject) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !NOT_LIGHT.matcher(new File(entry).getName()).matches())
                .filter(entry -> autoInject || !entry.contains("autoinject-spring-boot-"))
                .sorted()
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Starts the JVM. Its output is the caller's to read, and its errors go to this one's. */
    public static Process start(String classPath, String mainClass, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx2g",
                "-cp",
                classPath,
                mainClass));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** Returns what follows a prefix on the first line of a process's output that has it. */
    public static String await(Process process, String prefix) {
        List<String> other = new ArrayList<>();
        return process.inputReader(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.startsWith(prefix) || !other.add(line))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "The process ended without '" + prefix + "':\n" + String.join("\n", other)))
                .substring(prefix.length())
                .strip();
    }

    /** Returns AutoInject's samples beside Spring's, with the ratio of their medians to so many decimals. */
    static String comparison(List<Double> ours, List<Double> spring, int decimals) {
        return String.format(
                Locale.ROOT,
                "autoinject %s, spring %s, ratio %." + decimals + "f",
                summary(ours),
                summary(spring),
                median(ours) / median(spring));
    }

    /** Returns the median of some samples, with their range. */
    public static String summary(List<Double> samples) {
        return String.format(
                Locale.ROOT,
                "%.1f (%.1f to %.1f)",
                median(samples),
                Collections.min(samples),
                Collections.max(samples));
    }

    /** Returns the median of some samples. */
    public static double median(List<Double> samples) {
        return samples.stream().sorted().toList().get(samples.size() / 2);
    }
}
