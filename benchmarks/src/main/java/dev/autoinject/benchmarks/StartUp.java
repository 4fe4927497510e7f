package dev.autoinject.benchmarks;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.springframework.util.FileSystemUtils;

/** The start-up time and heap of a generated application, in fresh JVMs that take turns. */
final class StartUp {
    private static final int LAYERS = 10;
    private static final String MAIN = """
            package generated;

            @org.springframework.boot.autoconfigure.SpringBootApplication
            public class App {
                public static void main(String[] arguments) {
                    long start = System.nanoTime();
                    var context = org.springframework.boot.SpringApplication.run(App.class,
                            "--server.port=0", "--server.address=127.0.0.1", "--logging.level.root=error");
                    double millis = (System.nanoTime() - start) / 1e6;
                    System.gc();
                    long heap = java.lang.management.ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
                    System.out.println("RESULT " + millis + " " + heap / 1048576.0);
                    context.close();
                }
            }
            """;

    private StartUp() {}

    static void measure(String... sizes) throws Exception {
        for (String size : sizes.length == 0 ? new String[] {"0", "1000", "10000"} : sizes) {
            Path directory = Files.createTempDirectory("autoinject-startup");
            try {
                measure(Integer.parseInt(size), directory);
            } finally {
                FileSystemUtils.deleteRecursively(directory);
            }
        }
    }

    private static void measure(int size, Path directory) throws Exception {
        List<String> classPaths =
                List.of(build(size, true, directory.resolve("ours")), build(size, false, directory.resolve("plain")));
        List<List<Double>> times = List.of(new ArrayList<>(), new ArrayList<>());
        List<List<Double>> heaps = List.of(new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < (size > 2000 ? 3 : 5); round++) {
            for (int side = 0; side < 2; side++) {
                Process app = Jvm.start(classPaths.get(side), "generated.App");
                String[] result = Jvm.await(app, "RESULT").split(" ", 2);
                app.waitFor();
                times.get(side).add(Double.parseDouble(result[0]));
                heaps.get(side).add(Double.parseDouble(result[1]));
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%d services, ms: %s; heap MiB: autoinject %s, spring %s%n",
                size,
                Jvm.comparison(times.get(0), times.get(1), 2),
                Jvm.summary(heaps.get(0)),
                Jvm.summary(heaps.get(1)));
    }

    /** Returns the class path of the application. */
    private static String build(int size, boolean autoInject, Path directory) throws Exception {
        Path sources = Files.createDirectories(directory.resolve("src"));
        Path classes = Files.createDirectories(directory.resolve("classes"));
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-parameters", "-d", classes.toString(), "-cp", Jvm.classPath(autoInject)));
        arguments.add(Files.writeString(sources.resolve("App.java"), MAIN).toString());
        Random random = new Random(1);
        for (int i = 0; i < size; i++) {
            arguments.add(Files.writeString(sources.resolve("S" + i + ".java"), service(i, size, autoInject, random))
                    .toString());
        }
        run("javac", arguments);
        Path jar = directory.resolve("app.jar");
        run("jar", List.of("cf", jar.toString(), "-C", classes.toString(), "."));
        return jar + File.pathSeparator + Jvm.classPath(autoInject);
    }

    /** Half are singletons, 40% scoped and 10% transient. All but the lowest layer have three dependencies in the next. */
    private static String service(int number, int size, boolean autoInject, Random random) {
        int kind = number % 10 < 5 ? 0 : number % 10 < 9 ? 1 : 2;
        String annotation = autoInject
                ? "@dev.autoinject.Service(lifetime = dev.autoinject.Lifetime."
                        + List.of("SINGLETON", "SCOPED", "TRANSIENT").get(kind) + ")"
                : "@org.springframework.stereotype.Service "
                        + List.of(
                                        "",
                                        "@org.springframework.web.context.annotation.RequestScope",
                                        "@org.springframework.context.annotation.Scope(\"prototype\")")
                                .get(kind);
        String inject =
                autoInject ? "@dev.autoinject.Inject" : "@org.springframework.beans.factory.annotation.Autowired";
        int width = Math.max(1, size / LAYERS);
        int next = (number / width + 1) * width;
        StringBuilder fields = new StringBuilder();
        for (int i = 0; i < 3 && next + width <= size; i++) {
            fields.append("%s private S%d dependency%d; ".formatted(inject, next + random.nextInt(width), i));
        }
        return "package generated; %s public class S%d { %s public int work() { return %d; } }"
                .formatted(annotation, number, fields, number);
    }

    private static void run(String tool, List<String> arguments) {
        if (java.util.spi.ToolProvider.findFirst(tool)
                        .orElseThrow()
                        .run(System.out, System.err, arguments.toArray(String[]::new))
                != 0) {
            throw new IllegalStateException(tool + " failed");
        }
    }
}
