package dev.autoinject.benchmarks;

import dev.autoinject.Lifetime;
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

    private final Effort effort;
    private final int repeat;

    StartUp(Effort effort, int repeat) {
        this.effort = effort;
        this.repeat = repeat;
    }

    /** The samples of one side. */
    record Samples(List<Double> millis, List<Double> heap) {
        Samples() {
            this(new ArrayList<>(), new ArrayList<>());
        }
    }

    record Result(Shape shape, int size, Samples ours, Samples spring) {
        private String subject() {
            return size == 0
                    ? "start-up with no services"
                    : String.format(
                            Locale.ROOT,
                            "start-up with %,d services, %s",
                            size,
                            shape.name().toLowerCase(Locale.ROOT));
        }

        String line() {
            return "%s, median of %d, ms: %s; heap MiB: autoinject %s, spring %s"
                    .formatted(
                            subject(),
                            ours.millis.size(),
                            Jvm.comparison(ours.millis, spring.millis, 2),
                            Jvm.summary(ours.heap),
                            Jvm.summary(spring.heap));
        }

        Target target() {
            String subject = subject() + " / Spring";
            double ratio = Jvm.median(ours.millis) / Jvm.median(spring.millis);
            return switch (size) {
                case 0 -> Target.atMost(1.03, subject, ratio);
                case 1000 -> Target.atMost(0.8, subject, ratio);
                case 10_000 -> Target.atMost(0.5, subject, ratio);
                default -> Target.none(subject, ratio);
            };
        }
    }

    /** Measures each of the numbers of services, or the usual ones if none is given. */
    List<Result> measure(List<Integer> sizes) throws Exception {
        List<Result> results = new ArrayList<>();
        for (int size : sizes.isEmpty() ? usualSizes() : sizes) {
            for (Shape shape : size == 0 ? List.of(Shape.LAYERED) : List.of(Shape.values())) {
                Path directory = Files.createTempDirectory("autoinject-startup");
                try {
                    Result result = measure(shape, size, directory);
                    System.out.println(result.line());
                    results.add(result);
                } finally {
                    FileSystemUtils.deleteRecursively(directory);
                }
            }
        }
        return results;
    }

    private List<Integer> usualSizes() {
        return switch (effort) {
            case FULL -> List.of(0, 1000, 10_000);
            case QUICK -> List.of(0, 1000);
            case SMOKE -> List.of(40);
        };
    }

    private Result measure(Shape shape, int size, Path directory) throws Exception {
        String ours = build(shape, size, true, directory.resolve("ours"));
        String spring = build(shape, size, false, directory.resolve("plain"));
        Result result = new Result(shape, size, new Samples(), new Samples());
        // The smaller the difference to be told, the more rounds. Spring takes two minutes for the largest application.
        int rounds = repeat * effort.rounds(size == 0 ? 7 : size <= 2000 ? 3 : 1);
        for (int round = 0; round < rounds; round++) {
            sample(ours, result.ours);
            sample(spring, result.spring);
        }
        return result;
    }

    private static void sample(String classPath, Samples samples) throws Exception {
        Process app = Jvm.start(classPath, "generated.App");
        String[] result = Jvm.await(app, "RESULT").split(" ", 2);
        app.waitFor();
        samples.millis.add(Double.parseDouble(result[0]));
        samples.heap.add(Double.parseDouble(result[1]));
    }

    /** Returns the class path of the application. */
    private static String build(Shape shape, int size, boolean autoInject, Path directory) throws Exception {
        Path sources = Files.createDirectories(directory.resolve("src"));
        Path classes = Files.createDirectories(directory.resolve("classes"));
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-parameters", "-d", classes.toString(), "-cp", Jvm.classPath(autoInject)));
        arguments.add(Files.writeString(sources.resolve("App.java"), MAIN).toString());
        Random random = new Random(1);
        for (int i = 0; i < size; i++) {
            arguments.add(
                    Files.writeString(sources.resolve("S" + i + ".java"), service(shape, i, size, autoInject, random))
                            .toString());
        }
        run("javac", arguments);
        Path jar = directory.resolve("app.jar");
        run("jar", List.of("cf", jar.toString(), "-C", classes.toString(), "."));
        return jar + File.pathSeparator + Jvm.classPath(autoInject);
    }

    private static String service(Shape shape, int number, int size, boolean autoInject, Random random) {
        Lifetime lifetime = shape.lifetime(number, size);
        String annotation = autoInject
                ? "@dev.autoinject.Service(lifetime = dev.autoinject.Lifetime." + lifetime + ")"
                : "@org.springframework.stereotype.Service "
                        + switch (lifetime) {
                            case SINGLETON -> "";
                            case SCOPED -> "@org.springframework.web.context.annotation.RequestScope";
                            case TRANSIENT -> "@org.springframework.context.annotation.Scope(\"prototype\")";
                        };
        String inject =
                autoInject ? "@dev.autoinject.Inject" : "@org.springframework.beans.factory.annotation.Autowired";
        int[] dependencies = shape.dependencies(number, size, random).toArray();
        StringBuilder fields = new StringBuilder();
        for (int i = 0; i < dependencies.length; i++) {
            fields.append("%s private S%d dependency%d; ".formatted(inject, dependencies[i], i));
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
