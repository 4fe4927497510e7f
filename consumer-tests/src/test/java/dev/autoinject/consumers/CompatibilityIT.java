package dev.autoinject.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds this version to what programs built with version 0.1.0 rely on. */
@Timeout(600)
class CompatibilityIT {
    private static final String RELEASED_COMMIT = "dab8fe4e09ed5041076655c6205c9a79aea6d4bc";
    private static final Path PROGRAM = Path.of("src/test/resources/released");
    private static final List<String> RESULTS = List.of(
            "RESULT LOUD 1, LOUD 2",
            "RESULT closed at 2",
            "RESULT wrapped",
            "RESULT ready with by hand",
            "RESULT guard greeter");

    private static Release released;
    private static Release current;

    @TempDir
    Path directory;

    @BeforeAll
    static void build() throws Exception {
        released = Release.of(RELEASED_COMMIT);
        current = Release.current();
    }

    /** Applications also name the configurations, to import or exclude them. */
    @Test
    void thePublicClassesAreSourceAndBinaryCompatible() {
        assertThat(ApiChanges.breaking(
                        released.library(),
                        current.library(),
                        name -> name.matches("dev\\.autoinject\\.(autoconfigure\\.)?[^.]+")))
                .isEmpty();
    }

    @Test
    void theProcessorsKeepTheNamesThatBuildsList() {
        assertThat(ApiChanges.breaking(released.processor(), current.processor(), name -> name.endsWith("Processor")))
                .isEmpty();
    }

    /** The rest of what Spring AOT generates lists one version's infrastructure, and is generated anew with it. */
    @Test
    void theSupplierThatIsWrittenIntoAotCodeKeepsItsConstructor() {
        assertThat(ApiChanges.breaking(
                        released.library(), current.library(), name -> name.endsWith(".ConstructorSupplier")))
                .noneMatch(change -> change.contains(" CLASS_") || change.contains("<init>"));
    }

    @Test
    void noPropertyIsRemoved() throws IOException {
        assertThat(properties(released)).contains("autoinject.validation").isSubsetOf(properties(current));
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

    @Test
    void aJarWithTheReleasedProcessorsIndexAndFactoryRunsOnThisVersion() throws Exception {
        Path jar = released.compile(PROGRAM, directory);
        assertResults(released.run(jar, "old.App"));
        assertResults(current.run(jar, "old.App"));
    }

    @Test
    void thatJarsSourceStillCompilesAndRuns() throws Exception {
        assertResults(current.run(current.compile(PROGRAM, directory), "old.App"));
    }

    private static void assertResults(String output) {
        assertThat(output.lines().filter(line -> line.startsWith("RESULT ")))
                .as("%s", output)
                .containsExactlyElementsOf(RESULTS);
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
