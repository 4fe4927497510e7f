package dev.autoinject.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds this version to what programs built with each release rely on. */
@Timeout(600)
class CompatibilityIT {
    /** A program in a package of its own, with the first release that can compile it, and what it prints. */
    enum Program {
        OLD(Released.V0_1_0, "LOUD 1, LOUD 2", "closed at 2", "wrapped", "ready with by hand", "guard greeter"),
        TOOLKIT(
                Released.V0_2_0,
                "named 1",
                "factory a.csv 2",
                "provider b.csv 3",
                "created given",
                "keyed card, cash",
                "open String, Integer",
                "executor 4",
                "missing key true",
                "by hand null 1",
                "by hand Long",
                "by hand cheque");

        private final Released since;
        private final List<String> results;

        Program(Released since, String... results) {
            this.since = since;
            this.results = Stream.of(results).map(result -> "RESULT " + result).toList();
        }

        Path sources() {
            return Path.of("src/test/resources/released", packageName());
        }

        void assertRuns(Path jar, Release library) throws IOException, InterruptedException {
            String output = library.run(jar, packageName() + ".App");
            assertThat(output.lines().filter(line -> line.startsWith("RESULT ")))
                    .as("%s", output)
                    .containsExactlyElementsOf(results);
        }

        private String packageName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static Release current;

    @TempDir
    Path directory;

    @BeforeAll
    static void findCurrent() throws Exception {
        current = Release.current();
    }

    /** Applications also name the configurations, to import or exclude them. */
    @ParameterizedTest
    @EnumSource
    void thePublicClassesAreSourceAndBinaryCompatible(Released release) throws Exception {
        assertThat(ApiChanges.breaking(
                        release.jars().library(),
                        current.library(),
                        name -> name.matches("dev\\.autoinject\\.(autoconfigure\\.)?[^.]+")))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theProcessorsKeepTheNamesThatBuildsList(Released release) throws Exception {
        assertThat(ApiChanges.breaking(
                        release.jars().processor(), current.processor(), name -> name.endsWith("Processor")))
                .isEmpty();
    }

    /** The rest of what Spring AOT generates lists one version's infrastructure, and is generated anew with it. */
    @ParameterizedTest
    @EnumSource
    void theSupplierThatIsWrittenIntoAotCodeKeepsItsConstructor(Released release) throws Exception {
        assertThat(ApiChanges.breaking(
                        release.jars().library(), current.library(), name -> name.endsWith(".ConstructorSupplier")))
                .noneMatch(change -> change.contains(" CLASS_") || change.contains("<init>"));
    }

    @ParameterizedTest
    @EnumSource
    void noPropertyIsRemoved(Released release) throws Exception {
        assertThat(properties(release.jars())).contains("autoinject.validation").isSubsetOf(properties(current));
    }

    private static List<String> properties(Release release) throws IOException {
        try (JarFile jar = new JarFile(release.library().toFile())) {
            byte[] metadata = jar.getInputStream(jar.getEntry("META-INF/spring-configuration-metadata.json"))
                    .readAllBytes();
            return Pattern.compile("\"name\": \"(autoinject\\.[^\"]+)\"")
                    .matcher(new String(metadata, StandardCharsets.UTF_8))
                    .results()
                    .map(match -> match.group(1))
                    .toList();
        }
    }

    static Stream<Arguments> programsAndTheirReleases() {
        return Stream.of(Program.values())
                .flatMap(program -> program.since.andLater().map(release -> Arguments.of(program, release)));
    }

    @ParameterizedTest
    @MethodSource("programsAndTheirReleases")
    void aJarWithTheReleasedProcessorsIndexAndFactoryRunsOnThisVersion(Program program, Released release)
            throws Exception {
        Path jar = release.jars().compile(program.sources(), directory);
        program.assertRuns(jar, release.jars());
        program.assertRuns(jar, current);
    }

    @ParameterizedTest
    @EnumSource
    void thatJarsSourceStillCompilesAndRuns(Program program) throws Exception {
        program.assertRuns(current.compile(program.sources(), directory), current);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interface A { void a(); }               | interface A {}                               | METHOD_REMOVED
            interface A {}                          | interface A { void a(); }                    | METHOD_ADDED_TO_INTERFACE
            interface A {}                          | interface A { default void a() {} }          |
            interface A { Object a(); }             | interface A { String a(); }                  | METHOD_RETURN_TYPE_CHANGED
            interface A { void a(); }               | interface A { void a() throws Exception; }   | METHOD_NOW_THROWS_CHECKED_EXCEPTION
            interface A { List<String> a(); }       | interface A { List<Long> a(); }              | GENERICS_CHANGED
            interface A { void a(List<String> s); } | interface A { void a(List<Long> s); }        | GENERICS_CHANGED
            class A {}                              | final class A {}                             | CLASS_NOW_NOT_EXTENDABLE
            class A {}                              | class A { public A(int i) {} }               | CONSTRUCTOR_REMOVED
            enum A { X, Y }                         | enum A { X }                                 | FIELD_REMOVED
            enum A { X }                            | enum A { X, Y }                              |
            @interface A {}                         | @interface A { int a() default 1; }          |
            @interface A {}                         | @interface A { int a(); }                    | ADDED_TO
            @interface A { int a() default 1; }     | @interface A { int a(); }                    | DEFAULT_REMOVED
            @Target({TYPE, FIELD}) @interface A {}  | @Target(TYPE) @interface A {}                | TARGET_NARROWED
            @Target(TYPE) @interface A {}           | @Target({TYPE, FIELD}) @interface A {}       |
            @Retention(RUNTIME) @interface A {}     | @interface A {}                              | RETENTION_SHORTENED
            """)
    void theComparisonTellsBreakingChangesFromAdditions(String before, String after, String expected)
            throws IOException {
        List<String> breaks = ApiChanges.breaking(jarOf("before", before), jarOf("after", after), name -> true);
        if (expected == null) {
            assertThat(breaks).isEmpty();
        } else {
            assertThat(breaks).anyMatch(change -> change.contains(expected));
        }
    }

    private Path jarOf(String name, String declaration) throws IOException {
        Path classes = Files.createDirectory(directory.resolve(name));
        Path source = Files.writeString(classes.resolve("A.java"), """
                import static java.lang.annotation.ElementType.*;
                import static java.lang.annotation.RetentionPolicy.*;
                import java.lang.annotation.*;
                import java.util.*;
                public\s""" + declaration);
        Release.inProcess("javac", "-proc:none", source.toString());
        return Release.jar(classes);
    }
}
