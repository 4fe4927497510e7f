package dev.autoinject.arguments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Assisted;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Severity;
import dev.autoinject.support.Wiring;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

class BadArgumentsTest {
    interface Faulty {
        Export lacks(String from, String to);

        Export adds(String from, String to, Path file, int more);

        Export misnames(String from, String until, Path file);

        String returnsElse(String from, String to, Path file);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Faulty.class)
    record Export(
            @Assisted String from,
            @Assisted String to,
            @Assisted Path file) {}

    @Service
    record Scoped(@Assisted String text) {}

    record Plain(@Assisted String text) {}

    @Service(lifetime = Lifetime.TRANSIENT, factory = String.class)
    record ByClass() {}

    @Service(lifetime = Lifetime.TRANSIENT, factory = Faulty.class)
    record Second() {}

    interface Singles {
        Single get();
    }

    @Service(lifetime = Lifetime.SINGLETON, factory = Singles.class)
    record Single() {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Unmarked(Path file) {}

    @Service
    static class Direct {
        @Inject
        Export one;

        @Autowired
        List<Export> all;

        @Inject
        jakarta.inject.Provider<Export> provider;

        void set(@Assisted String text) {}
    }

    @Test
    void everyMistakeIsReportedAtOnceWithItsFix() {
        List<String> errors = Wiring.of(
                        Export.class,
                        Scoped.class,
                        Plain.class,
                        ByClass.class,
                        Second.class,
                        Single.class,
                        Unmarked.class,
                        Direct.class)
                .refusal()
                .getProblems()
                .stream()
                .filter(problem -> problem.severity() == Severity.ERROR)
                .map(WiringProblem::message)
                .toList();
        List<List<String>> expected = List.of(
                List.of(
                        "Faulty.lacks()",
                        "no parameter for the @Assisted (Path file)",
                        "give it the parameters (String from, String to, Path file)"),
                List.of("Faulty.adds()", "parameter 4, of type int, matches no @Assisted"),
                List.of("Faulty.misnames()", "none is named to"),
                List.of("Faulty.returnsElse()", "but this returns String", "Fix: return Export"),
                List.of("$Scoped", "Lifetime.TRANSIENT"),
                List.of("$Plain", "Lifetime.TRANSIENT"),
                List.of("$ByClass", "must be an interface"),
                List.of("$Second", "already the factory of Export"),
                List.of("$Single", "but Single is SINGLETON"),
                List.of("$Unmarked", "mark it @Assisted"),
                List.of("Direct.one", "inject its factory Faulty"),
                List.of("Direct.all", "inject its factory Faulty"),
                List.of("Direct.provider", "inject its factory Faulty"),
                List.of("Direct.set()", "only the parameters of a constructor"));
        expected.forEach(parts ->
                assertThat(errors).anySatisfy(message -> assertThat(message).contains(parts)));
        assertThat(errors).hasSameSizeAs(expected);
    }

    @Test
    void missingParameterNamesAreBlamedOnTheCompiler(@TempDir Path directory) throws Exception {
        Path source = Files.writeString(directory.resolve("Ranges.java"), """
                import dev.autoinject.*;
                interface Ranges { Range of(String from, String to); }
                @Service(lifetime = Lifetime.TRANSIENT, factory = Ranges.class)
                class Range { Range(@Assisted String from, @Assisted String to) {} }
                """);
        javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", System.getProperty("java.class.path"), source.toString());
        try (var loader = new URLClassLoader(
                        new URL[] {directory.toUri().toURL()}, getClass().getClassLoader());
                var context = new AnnotationConfigApplicationContext()) {
            context.setClassLoader(loader);
            context.register(loader.loadClass("Range"));
            assertThatThrownBy(context::refresh)
                    .hasMessageContainingAll("found 1 error", "Ranges.of()", "compile with -parameters");
        }
    }
}
