package dev.autoinject.consumers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs what the consumer projects built from the installed artifacts. */
@Timeout(180)
class ConsumersIT {
    private static final Path BUILT = Path.of("target/it");
    private static final Path INSTALLED = Path.of("target/repository/dev/autoinject");
    private static final String JDK = System.getProperty("java.home");

    private static Process start(String jdk, Path log, String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Path.of(jdk, "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .directory(BUILT.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private static String run(String... arguments) throws Exception {
        Path log = Files.createTempFile(BUILT, "run", ".log");
        Process process = start(JDK, log, arguments);
        try {
            process.waitFor();
            return Files.readString(log);
        } finally {
            process.destroyForcibly();
        }
    }

    private static void assertResults(String output, String... expected) {
        assertThat(output.lines()
                        .filter(line -> line.startsWith("RESULT "))
                        .map(line -> line.substring("RESULT ".length())))
                .as(output)
                .containsExactly(expected);
        assertThat(output).doesNotContain("WARN");
    }

    private static void assertServes(String jdk, String boot) throws Exception {
        Path log = Files.createTempFile(BUILT, "readme", ".log");
        Process process = start(
                jdk,
                log,
                "-jar",
                "readme/target/" + boot + "/app.jar",
                "--server.port=0",
                "--server.address=127.0.0.1");
        try {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> Files.readString(log).contains("Started App") || !process.isAlive());
            Matcher port = Pattern.compile("started on port (\\d+)").matcher(Files.readString(log));
            assertThat(port.find()).as(Files.readString(log)).isTrue();
            for (int request = 0; request < 3; request++) {
                assertThat(URI.create("http://127.0.0.1:" + port.group(1) + "/")
                                .toURL()
                                .openStream())
                        .hasContent("1, 2");
            }
            assertThat(log).content().contains("(v" + boot + ")").doesNotContain("WARN");
        } finally {
            process.destroyForcibly();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.5.16", "4.0.10", "4.1.3", "4.2.0"})
    void theReadmesExampleRunsAsAnExecutableJar(String boot) throws Exception {
        assertServes(JDK, boot);
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "JDK25_HOME", matches = ".+")
    void theNewestAlsoRunsOnJdk25WithoutAWarning() throws Exception {
        assertServes(System.getenv("JDK25_HOME"), "4.2.0");
    }

    @Test
    void everyOptionalDependencyIsOptional() throws Exception {
        assertResults(run("-jar", "bare/target/app.jar"), "10 20", "closed at 3");
        try (JarFile jar = new JarFile(BUILT.resolve("bare/target/app.jar").toFile())) {
            assertThat(jar.stream()
                            .map(entry -> entry.getName())
                            .filter(name -> name.endsWith(".jar"))
                            .map(name -> name.replaceAll(".*/|-\\d.*", "")))
                    .contains("autoinject-spring-boot-autoconfigure")
                    .allMatch(
                            name -> name.matches(
                                    "autoinject-.*|spring-(boot(-autoconfigure|-jarmode-tools)?|core|context|beans|aop|expression|jcl)"
                                            + "|logback-.*|log4j-.*|.*slf4j.*|snakeyaml|jakarta.annotation-api|micrometer-(observation|commons)"));
        }
    }

    @Test
    void servicesOfOtherJarsComeByScanAndByIndex() throws Exception {
        assertResults(run("-jar", "libraries/app/target/app.jar"), "[scanned]");
        assertResults(
                run("-jar", "libraries/app/target/app.jar", "--autoinject.discover-libraries=true"),
                "[indexed, scanned]");
    }

    @Test
    void kotlinWorksWithTheSpringPluginAndSaysSoWithoutIt() throws Exception {
        assertResults(run("-jar", "kotlin/target/open/app.jar"), "1 null default 1");
        assertThat(run("-jar", "kotlin/target/closed/app.jar"))
                .contains("UNPROXYABLE at demo.App.basket", "apply the kotlin-spring compiler plugin");
    }

    @Test
    void lomboksConstructorsAreUsed() throws Exception {
        assertResults(run("-jar", "lombok/target/app.jar"), "guest guest");
    }

    @Test
    void afterADevToolsRestartInjectionWorksAndTheOldClassLoaderGoes() throws Exception {
        assertResults(
                run(
                        "-XX:SoftRefLRUPolicyMSPerMB=0",
                        "-cp",
                        "devtools/target/classes" + File.pathSeparator + "devtools/target/dependency/*",
                        "demo.App"),
                "start 1 counted 300",
                "start 2 counted 300",
                "start 3 counted 300",
                "collected true");
    }

    @Test
    void aWiringErrorFailsProcessAot() {
        assertThat(BUILT.resolve("aot-refusal/build.log"))
                .content()
                .contains(":process-aot", "MISSING_SERVICE at demo.App$Needy", "BUILD FAILURE");
    }

    @ParameterizedTest
    @CsvSource({
        "autoinject-spring-boot-starter,dev.autoinject.starter,false",
        "autoinject-spring-boot-autoconfigure,dev.autoinject,true",
        "autoinject-processor,dev.autoinject.processor,true"
    })
    void anArtifactIsReadyToPublish(String artifact, String module, boolean hasCode) throws IOException {
        String version = System.getProperty("autoinject.version");
        String base = INSTALLED
                .resolve(artifact)
                .resolve(version)
                .resolve(artifact + "-" + version)
                .toString();
        assertThat(Path.of(base + ".pom"))
                .content()
                .doesNotContain("<parent>", "<dependencyManagement>", "<scope>test</scope>", "<profiles>", "${");
        for (String classifier : hasCode ? List.of("sources", "javadoc") : List.<String>of()) {
            assertThat(Path.of("..", artifact, "target", artifact + "-" + version + "-" + classifier + ".jar"))
                    .isNotEmptyFile();
        }
        try (JarFile jar = new JarFile(base + ".jar")) {
            assertThat(jar.getManifest().getMainAttributes().getValue("Automatic-Module-Name"))
                    .isEqualTo(module);
        }
    }
}
