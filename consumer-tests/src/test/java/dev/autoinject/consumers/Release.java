package dev.autoinject.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** The jars of one version. */
record Release(Path library, Path processor) {
    /** Returns the version that is being built. */
    static Release current() throws URISyntaxException {
        return new Release(jarOf(dev.autoinject.Service.class), jarOf(dev.autoinject.processor.WiringProcessor.class));
    }

    /** Builds an earlier version from git's history, unless that has been done. */
    static Release of(String commit) throws IOException, InterruptedException {
        Path directory = Path.of("target", "release-" + commit);
        Release release = new Release(directory.resolve("library.jar"), directory.resolve("processor.jar"));
        if (!Files.exists(release.processor)) {
            execute("bash", "build-release", commit, directory.toString());
        }
        return release;
    }

    private static Path jarOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    /** Returns the tests' class path without any version of AutoInject. */
    static List<String> dependencies() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.endsWith(".jar"))
                .filter(entry -> !Path.of(entry).getFileName().toString().startsWith("autoinject-"))
                .toList();
    }

    private String classPath(Path more) {
        return String.join(
                File.pathSeparator,
                more.toString(),
                library.toString(),
                String.join(File.pathSeparator, dependencies()));
    }

    /** Compiles the sources in a directory with this version's library and processor, and returns their jar. */
    Path compile(Path sources, Path directory) throws IOException, InterruptedException {
        Path classes = Files.createDirectories(directory.resolve("classes"));
        // In a JVM of its own, since a processor would otherwise be loaded from this one's class path.
        List<String> command = new ArrayList<>(
                List.of(tool("javac"), "-parameters", "-d", classes.toString(), "-cp", classPath(processor)));
        try (Stream<Path> files = Files.walk(sources)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(command::add);
        }
        command.addAll(List.of("-processorpath", classPath(processor)));
        execute(command.toArray(String[]::new));
        return jar(classes);
    }

    /** Runs a jar's main class on this version's library, and returns what it prints. */
    String run(Path jar, String mainClass, String... arguments) throws IOException, InterruptedException {
        // The servlet API is on the class path for the stored sessions, but no server is.
        List<String> command = new ArrayList<>(List.of(
                tool("java"),
                "-XX:TieredStopAtLevel=1",
                "-Dspring.main.web-application-type=none",
                "-cp",
                classPath(jar),
                mainClass));
        command.addAll(List.of(arguments));
        return execute(command.toArray(String[]::new));
    }

    static Path jar(Path classes) {
        Path jar = classes.resolveSibling(classes.getFileName() + ".jar");
        inProcess("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
        return jar;
    }

    static void inProcess(String tool, String... arguments) {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);
        int status = ToolProvider.findFirst(tool).orElseThrow().run(writer, writer, arguments);
        assertThat(status).as("%s", output).isZero();
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    private static String execute(String... command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(Path.of("target"), "release", ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = process.waitFor();
            String output = Files.readString(log);
            assertThat(status).as("%s", output).isZero();
            return output;
        } finally {
            process.destroyForcibly();
        }
    }
}
