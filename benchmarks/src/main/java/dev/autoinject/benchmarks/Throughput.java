package dev.autoinject.benchmarks;

import dev.autoinject.benchmarks.scoped.ScopedApp;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests per second over loopback, by wrk. The two servers take turns, so that drift hits both alike. */
final class Throughput {
    private static final List<String> PATHS = List.of("/none", "/ten");
    private static final int WARM_UP_ROUNDS = 4;
    private static final int WARM_UP_SECONDS = 20;
    private static final int ROUNDS = 31;
    private static final int SECONDS = 2;

    private Throughput() {}

    static void measure(Effort effort) throws Exception {
        Process ours = Jvm.start(Jvm.classPath(true), ScopedApp.class.getName(), "true");
        Process plain = Jvm.start(Jvm.classPath(false), ScopedApp.class.getName(), "false");
        try {
            List<String> servers = List.of(
                    "http://127.0.0.1:" + Jvm.await(ours, "PORT"), "http://127.0.0.1:" + Jvm.await(plain, "PORT"));
            if (effort == Effort.FULL) {
                warmUp(servers);
            }
            for (String path : PATHS) {
                compare(servers, path, effort.rounds(ROUNDS));
            }
        } finally {
            ours.destroy();
            plain.destroy();
        }
    }

    /** Under load the JIT compiler gets little of a small machine, and a path seen late would undo its work. */
    private static void warmUp(List<String> servers) throws IOException {
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            for (String path : PATHS) {
                for (String server : servers) {
                    wrk(server + path, WARM_UP_SECONDS);
                }
            }
        }
    }

    private static void compare(List<String> servers, String path, int rounds) throws IOException {
        List<List<Double>> rates = List.of(new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < rounds; round++) {
            for (int turn = 0; turn < 2; turn++) {
                int server = (round + turn) % 2;
                rates.get(server).add(wrk(servers.get(server) + path, SECONDS));
            }
        }
        System.out.println(path + " requests/s: " + Jvm.comparison(rates.get(0), rates.get(1), 3));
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
