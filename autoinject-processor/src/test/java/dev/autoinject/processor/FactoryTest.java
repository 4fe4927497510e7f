package dev.autoinject.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.testing.compile.Compilation;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactoryTest {
    @TempDir
    Path directory;

    private static Compilation strictly(Path classPath, JavaFileObject... files) {
        List<File> entries = new ArrayList<>(
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(File::new)
                        .toList());
        entries.add(classPath.toFile());
        // "processing" only lists the annotations that no processor claims, and ours claim none.
        return Sources.processing()
                .withClasspath(entries)
                .withOptions("-Xlint:all,-processing", "-Werror")
                .compile(files);
    }

    private Object run(Compilation... compilations) throws Exception {
        try (URLClassLoader loader = Sources.load(directory, compilations)) {
            return loader.loadClass("app.Use").getMethod("run").invoke(null);
        }
    }

    private static JavaFileObject use(String body) {
        return Sources.file(
                "app.Use", "public class Use { public static Object run() throws Exception { " + body + " } }");
    }

    @Test
    void writesPlainReadableCodeWhereItCan() throws IOException {
        Compilation compilation = Sources.processing()
                .withOptions("-Xlint:all,-processing", "-Werror")
                .compile(Sources.file("app.Foo", """
                @Service @AutoConstruct public class Foo {
                    @Inject(required = false) Runnable audit;
                    Foo(List<String> names) {}
                    @Inject(order = 1) void setClock(java.time.Clock clock) {}
                }"""));
        assertThat(compilation.diagnostics()).isEmpty();
        assertThat(compilation
                        .generatedSourceFile("app.FooFactory")
                        .orElseThrow()
                        .getCharContent(false)
                        .toString())
                .contains("""
                    public static Foo create(List<String> names, Clock clock, Runnable audit) {
                        Objects.requireNonNull(names, "names");
                        Objects.requireNonNull(clock, "clock");
                        Foo instance = new Foo(names);
                        instance.setClock(clock);
                        if (audit != null) {
                            instance.audit = audit;
                        }
                        return instance;
                    }
                """)
                .doesNotContain("reflect", "dev.autoinject");
    }

    @Test
    void takesArgumentsTypesAndKeyedMapsAsParametersAndLetsAnArgumentBeNull() throws Exception {
        Compilation compilation = strictly(
                directory,
                Sources.file(
                        "app.ExportFactory", "interface ExportFactory { Export<String> to(String file, int copies); }"),
                Sources.file("app.Export", """
                @Service(lifetime = Lifetime.TRANSIENT, factory = ExportFactory.class) @AutoConstruct
                class Export<T extends Comparable<T>> {
                    final String made;
                    @Inject private Map<Thread.State, Long> byState;
                    Export() { made = "the wrong constructor"; }
                    Export(@Assisted String file, Class<T> type, @Assisted int copies) { made = file + " " + type.getSimpleName() + " " + copies; }
                    public String toString() { return made + " " + byState; }
                }"""),
                use("""
                Export<String> export = Export_Factory.create(null, String.class, 2, Map.of(Thread.State.NEW, 1L));
                try {
                    return Export_Factory.<String>create("file", null, 2, Map.of());
                } catch (NullPointerException guard) {
                    return export + ", " + guard.getMessage();
                }"""));
        assertThat(run(compilation)).isEqualTo("null String 2 {NEW=1}, type");
    }

    @Test
    void reachesPrivateInheritedAndGenericMembersInAnotherJar() throws Exception {
        Compilation library = Sources.plain().withOptions("-proc:none").compile(Sources.file("lib.Base", """
                public abstract class Base<T> {
                    interface Hidden {}
                    public final List<String> calls = new ArrayList<>();
                    @Inject private T value;
                    @Inject(required = false) private Hidden hidden;
                    @Inject protected String same;
                    @Inject void local(Long[] numbers) { calls.add("local " + numbers.length + " " + value + " " + same); }
                    @Inject protected void replaced(T first) { calls.add("base"); }
                    @PostConstruct private void ready() { calls.add("base ready"); }
                }"""));
        Sources.load(directory, library).close();
        Compilation app = strictly(
                directory,
                Sources.file("app.Outer", """
                public class Outer {
                    @AutoConstruct static class Foo<N extends Number> extends lib.Base<List<N>> implements InitializingBean {
                        @Inject private String same;
                        @Inject(keepExisting = true) String kept = "kept";
                        @org.springframework.beans.factory.annotation.Value("${size}") private int size;
                        private Foo(N instance) { calls.add("new " + instance); }
                        @Inject @Override protected void replaced(List<N> second) { calls.add("replaced " + second); }
                        @Inject(required = false) private void skipped(Runnable absent) { calls.add("skipped"); }
                        @PostConstruct private void ready() { calls.add("ready " + same + " " + kept + " " + size); }
                        @Override public void afterPropertiesSet() { calls.add("set"); }
                    }
                }"""),
                use(
                        "return Outer_FooFactory.create(1, 9, null, \"base\", List.of(2), new Long[3], \"new\", \"own\", List.of(4), null).calls;"));
        assertThat(run(app))
                .isEqualTo(
                        List.of("new 1", "local 3 [2] base", "replaced [4]", "base ready", "ready own kept 9", "set"));
    }

    @Test
    void checksRequiredArgumentsByNameUnlessToldNotTo() throws Exception {
        JavaFileObject guarded = Sources.file(
                "app.Pair", "@AutoConstruct record Pair(String left, @Inject(required = false) String right) {}");
        JavaFileObject unguarded =
                Sources.file("app.Loose", "@AutoConstruct(guards = false) record Loose(String left) {}");
        Compilation withNull = strictly(directory, guarded, use("return PairFactory.create(null, null);"));
        assertThat(run(strictly(
                        directory,
                        guarded,
                        unguarded,
                        use("return PairFactory.create(\"a\", null) + \" \" + LooseFactory.create(null);"))))
                .isEqualTo("Pair[left=a, right=null] Loose[left=null]");
        assertThatThrownBy(() -> run(withNull))
                .rootCause()
                .isInstanceOf(NullPointerException.class)
                .hasMessage("left");
    }

    @Test
    void passesExceptionsThroughUnchanged() {
        JavaFileObject failing = Sources.file(
                "app.Foo",
                "@AutoConstruct class Foo { @PostConstruct private void open() throws java.io.IOException { throw new java.io.IOException(\"shut\"); } }");
        assertThatThrownBy(
                        () -> run(
                                strictly(
                                        directory,
                                        failing,
                                        use(
                                                "try { return FooFactory.create(); } catch (java.io.IOException caught) { throw caught; }"))))
                .cause()
                .isExactlyInstanceOf(IOException.class)
                .hasMessage("shut");
    }

    @Test
    void aCallerStopsCompilingWhenADependencyIsAdded() {
        JavaFileObject caller = use("return FooFactory.create(\"a\");");
        assertThat(strictly(
                                directory,
                                Sources.file("app.Foo", "@AutoConstruct class Foo { @Inject String a; }"),
                                caller)
                        .errors())
                .isEmpty();
        assertThat(strictly(
                                directory,
                                Sources.file(
                                        "app.Foo", "@AutoConstruct class Foo { @Inject String a; @Inject Long b; }"),
                                caller)
                        .errors())
                .singleElement()
                .asString()
                .contains("method create");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @AutoConstruct abstract class Foo {}                        | is abstract
            class Foo { @AutoConstruct private static class Bar {} }    | private class Bar
            @AutoConstruct class Foo {} class FooFactory {}             | Its factory cannot be written
            """)
    void refusesWhatItCannotBuild(String source, String message) {
        assertThat(Sources.processing().compile(Sources.file("app.Foo", source)).errors())
                .singleElement()
                .asString()
                .contains("INVALID_DECLARATION", message);
    }
}
