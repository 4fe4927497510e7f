package dev.autoinject.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import dev.autoinject.WiringProblem;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import javax.annotation.processing.Processor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class IndexTest {
    @TempDir
    Path directory;

    private Path classes() throws IOException {
        return Files.createDirectories(directory.resolve("classes"));
    }

    /** Compiles one class on top of what is there, as an incremental build does. */
    private String compile(String name, String text) throws IOException {
        Path source = Files.writeString(directory.resolve(name + ".java"), "package lib; " + Sources.IMPORTS + text);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        output,
                        output,
                        "-d",
                        classes().toString(),
                        "-cp",
                        classes() + File.pathSeparator + System.getProperty("java.class.path"),
                        "-processor",
                        WiringProcessor.class.getName(),
                        source.toString());
        return output.toString();
    }

    private Path index() throws IOException {
        return classes().resolve("META-INF/autoinject/services.index");
    }

    @Test
    void staysRightWhenOneClassIsAddedRenamedOrDeleted() throws IOException {
        compile("Plain", "class Plain {}");
        assertThat(index()).doesNotExist();
        compile("First", "@Service class First { @Service static class Nested {} }");
        compile("Second", "@Service class Second {}");
        assertThat(index()).hasContent("autoinject-index 1\nlib.First\nlib.First$Nested\nlib.Second\n");
        Files.delete(classes().resolve("lib/Second.class"));
        compile("Renamed", "@Service class Renamed {}");
        assertThat(index()).hasContent("autoinject-index 1\nlib.First\nlib.First$Nested\nlib.Renamed\n");
        Files.delete(classes().resolve("lib/Renamed.class"));
        compile("First", "class First {}");
        assertThat(index()).hasContent("autoinject-index 1\n");
    }

    private void start(boolean discover, Consumer<AssertableApplicationContext> test) throws IOException {
        try (URLClassLoader loader = Sources.load(classes())) {
            new ApplicationContextRunner()
                    .withClassLoader(loader)
                    .withConfiguration(AutoConfigurations.of(AutoInjectAutoConfiguration.class))
                    .withPropertyValues("autoinject.discover-libraries=" + discover)
                    .run(test::accept);
        }
    }

    @Test
    void indexedServicesAreRegisteredOnRequestWithTheirConditions() throws IOException {
        compile(
                "First",
                "@Service(lifetime = Lifetime.TRANSIENT) class First {} @Service @Profile(\"never\") class Off {} @Component class Other {}");
        start(false, context -> assertThat(context).doesNotHaveBean("first"));
        start(true, context -> {
            assertThat(context).doesNotHaveBean("off").doesNotHaveBean("other");
            assertThat(context.getBean("first")).isNotSameAs(context.getBean("first"));
        });
    }

    @Test
    void aVersionOneIndexOpensAlsoAfterAnEditorOrAJarMergerHasHadIt() throws IOException {
        compile("First", "@Service class First {} @Service class Second {}");
        Files.writeString(index(), "\uFEFFautoinject-index 1\r\nlib.First \r\n\r\nautoinject-index 1\nlib.Second");
        start(true, context -> assertThat(context).hasBean("first").hasBean("second"));
    }

    @Test
    void factoriesOpenServicesAndKeysNeedNoMoreThanFormatOne() throws Exception {
        assertThat(compile("Use", """
                interface Makes { Made of(int size); }
                @Service(lifetime = Lifetime.TRANSIENT, factory = Makes.class) record Made(@Assisted int size) {}
                @Service(lifetime = Lifetime.SINGLETON) record Open<T>(Class<T> type) {}
                @MapKey @Retention(RetentionPolicy.RUNTIME) @interface For { Class<?> value(); }
                @Service(lifetime = Lifetime.SINGLETON) @For(Long.class) class Keyed {}
                @Service(value = "user", lifetime = Lifetime.SINGLETON)
                record Use(Makes makes, Open<String> open, Map<Class<?>, Keyed> keyed) {
                    public String toString() { return makes.of(2) + " " + open.type() + " " + keyed.keySet(); }
                }""")).isEmpty();
        assertThat(index()).hasContent("autoinject-index 1\nlib.Keyed\nlib.Made\nlib.Open\nlib.Use\n");
        start(
                true,
                context -> assertThat(context.getBean("user"))
                        .hasToString("Made[size=2] class java.lang.String [class java.lang.Long]"));
    }

    @Test
    void aStaleEntryIsSkippedWithAWarning() throws IOException {
        compile("First", "@Service class First {} class Plain {}");
        Files.writeString(index(), "autoinject-index 1\nlib.First\nlib.Gone\nlib.Plain\n");
        start(
                true,
                context -> assertThat(context.getBean(Injector.class).problems())
                        .extracting(WiringProblem::message)
                        .satisfiesExactly(
                                gone -> assertThat(gone)
                                        .contains("lib.Gone", "services.index is stale", "no longer exists", "rebuild"),
                                plain -> assertThat(plain).contains("lib.Plain", "is no longer a @Service")));
    }

    @Test
    void anUnknownVersionIsRefusedByBothReaders() throws IOException {
        compile("First", "@Service class First {}");
        Files.writeString(index(), "autoinject-index 2\nlib.First\n");
        start(
                true,
                context -> assertThat(context.getStartupFailure())
                        .hasMessageContainingAll("services.index", "format version 2", "upgrade AutoInject"));
        assertThat(compile("First", "@Service class First {}")).contains("format version 2", "build from clean");
    }

    @Test
    void bothProcessorsAreDeclaredIncrementalForGradle() throws IOException {
        Path meta = Path.of(WiringProcessor.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .getPath())
                .resolve("META-INF");
        assertThat(Files.readAllLines(meta.resolve("gradle/incremental.annotation.processors")).stream()
                        .map(line -> line.split(",")[0]))
                .isEqualTo(Files.readAllLines(meta.resolve("services/" + Processor.class.getName())));
    }
}
