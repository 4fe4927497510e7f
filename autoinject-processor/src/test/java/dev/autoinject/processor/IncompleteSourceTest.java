package dev.autoinject.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncompleteSourceTest {
    @SupportedAnnotationTypes("*")
    static class Generating extends AbstractProcessor {
        private int round;

        @Override
        public SourceVersion getSupportedSourceVersion() {
            return SourceVersion.latestSupported();
        }

        @Override
        public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment environment) {
            if (round < 2) {
                String name = round++ == 0 ? "Early" : "Late";
                try (Writer writer =
                        processingEnv.getFiler().createSourceFile("app." + name).openWriter()) {
                    writer.write("package app; interface " + name + " {}");
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }
            return false;
        }
    }

    @Test
    void waitsForTypesGeneratedInALaterRound() {
        Compilation compilation = Sources.processing(new Generating())
                .compile(
                        Sources.file(
                                "app.Foo",
                                "@AutoConstruct @Service(types = Late.class) class Foo implements Late { @Inject List<Late> others; }"));
        assertThat(compilation.errors()).isEmpty();
        assertThat(compilation.generatedSourceFile("app.FooFactory")).isPresent();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "@AutoConstruct @Service(types = Gone.class) class Foo extends Gone { @Inject Gone gone; }",
                "@AutoConstruct @Service(lifetime = NEVER, types = 3) class Foo { @Inject(order = \"x\", fallback = Gone.class) Map<Gone, ?> gone; }",
                "@AutoConstruct @Service class Foo extends Bar {} @Service class Bar extends Foo {}",
                "@Decorates class Foo {} @ImplementedBy(int.class) interface Bar {} @Decorates(Gone.class) record Baz(Gone gone) {}",
                "@AutoConstruct @Service class Foo { Foo(Gone[] gone) throws Missing {} @Inject <T extends Gone> void set(T t) {} }",
                "@Gone @Service class Foo { @Inject @Gone Foo foo; @Inject int; }",
                "@Service class Foo {} @Service class Foo {}",
                "@AutoConstruct @Service record Foo(Gone gone) { Foo {} Foo(int a) {} @Inject @Broadcast static Gone all; }"
            })
    void leavesBrokenSourceToTheCompiler(String source) {
        assertThat(Sources.processing().compile(Sources.file("app.Foo", source)).errors())
                .anyMatch(error -> !error.getCode().contains("proc"));
    }

    private static Processor lombok() throws ReflectiveOperationException {
        return (Processor) Class.forName("lombok.launch.AnnotationProcessorHider$AnnotationProcessor")
                .getConstructor()
                .newInstance();
    }

    @Test
    void raisesNoFalseErrorBesideLombokInEitherOrder() throws Exception {
        JavaFileObject source = Sources.file("app.Foo", """
                @Decorates(Runnable.class) @lombok.RequiredArgsConstructor class Foo implements Runnable { private final Runnable inner; public void run() {} }
                @Service @lombok.NoArgsConstructor class Bar { Bar(int a) {} Bar(long b) {} }""");
        assertThat(Sources.processing(lombok()).compile(source).errors()).isEmpty();
        assertThat(Sources.processing()
                        .withProcessors(lombok(), new WiringProcessor(), new FactoryProcessor())
                        .compile(source)
                        .errors())
                .isEmpty();
    }

    @Test
    void aFactoryUsesLomboksConstructorOrSaysWhyItCannot() throws Exception {
        JavaFileObject source = Sources.file(
                "app.Foo", "@AutoConstruct @lombok.RequiredArgsConstructor class Foo { private final String name; }");
        JavaFileObject caller = Sources.file("app.Use", "class Use { Foo foo = FooFactory.create(\"a\"); }");
        assertThat(Sources.processing()
                        .withProcessors(lombok(), new WiringProcessor(), new FactoryProcessor())
                        .compile(source, caller)
                        .errors())
                .isEmpty();
        assertThat(Sources.processing()
                        .withProcessors(new FactoryProcessor(), lombok())
                        .compile(source)
                        .errors()
                        .toString())
                .contains("list Lombok before");
    }
}
