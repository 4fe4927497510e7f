package dev.autoinject.benchmarks;

import dev.autoinject.benchmarks.scoped.ScopedApp;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests per second over loopback, by wrk. The two servers take turns, so that drift hits both alike. */
final class Throughput {
    private static final int ROUNDS = 7;
    private static final int WARM_UP_SECONDS = 40;
    private static final int SECONDS = 5;

    private Throughput() {}

    static void measure() throws Exception {
        Process ours = Jvm.start(Jvm.classPath(true), ScopedApp.class.getName(), "true");
        Process plain = Jvm.start(Jvm.classPath(false), ScopedApp.class.getName(), "false");
        try {
            List<String> ports = List.of(Jvm.await(ours, "PORT"), Jvm.await(plain, "PORT"));
            for (String path : List.of("/none", "/ten")) {
                List<List<Double>> rates = List.of(new ArrayList<>(), new ArrayList<>());
                for (int round = -1; round < ROUNDS; round++) {
                    for (int server = 0; server < 2; server++) {
                        double rate = wrk(
                                "http://127.0.0.1:" + ports.get(server) + path, round < 0 ? WARM_UP_SECONDS : SECONDS);
                        if (round >= 0) {
                            rates.get(server).add(rate);
                        }
                    }
                }
                System.out.printf(
                        Locale.ROOT,
                        "%s requests/s: autoinject %s, spring %s, ratio %.3f%n",
                        path,
                        Jvm.summary(rates.get(0)),
                        Jvm.summary(rates.get(1)),
                        Jvm.median(rates.get(0)) / Jvm.median(rates.get(1)));
            }
        } finally {
            ours.destroy();
            plain.destroy();
        }
    }

    private static double wrk(String url, int seconds) throws IOException {
        Process wrk = new ProcessBuilder("wrk", "-t1", "-c16", "-d" + seconds + "s", url)
                .redirectErrorStream(true)
                .start();
        String output = new String(wrk.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher rate = Pattern.compile("Requests/sec:\\s+([\\d.]+)").matcher(output);
        if (!rate.find() || output.contains("Non-2xx")) {
            throw new IllegalStateException("wrk failed:\n" + output);
        }
        return Double.parseDouble(rate.group(1));
    }
}
