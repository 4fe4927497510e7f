package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.autoinject.Injector;
import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.support.Javac;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Follows a report's fixes word for word in the source, and starts the result. */
class PrintedFixTest {
    private static final String BROKEN = """
            package fixes;
            import dev.autoinject.*;
            import java.lang.annotation.*;
            import org.springframework.stereotype.Component;

            interface Stock {}
            interface Count {}
            @Service(name = "main", lifetime = Lifetime.SINGLETON) class Shelf implements Stock, Count {}
            @Component record Till(Stock stock, Count count, @Inject(name = "main") Shelf shelf) {}
            @Service record Audit(Stock stock) {}

            interface Source {}
            interface Sink {}
            interface Pipe {}
            @Service(types = {Source.class}) class Tube implements Source, Sink, Pipe {}
            @Service record Pump(Source source, Sink sink, Pipe pipe) {}

            @Retention(RetentionPolicy.RUNTIME) @Service(lifetime = Lifetime.SINGLETON) @interface Shared {}
            interface Rates {}
            @Shared class Bank implements Rates {}
            @Component record Quote(Rates rates, Bank bank) {}

            interface Mailer {}
            interface Pager {}
            class Smtp implements Mailer, Pager {}
            @Service record Signup(Mailer mailer, Pager pager) {}

            sealed interface Price permits Net {}
            @Service(types = Price.class) record Net() implements Price {}
            @Component record Label(Price price) {}
            """;

    @TempDir
    Path directory;

    @Test
    void followingEachFixOnceMakesTheApplicationStartAndLosesNothing() throws IOException {
        WiringException report = catchThrowableOfType(WiringException.class, () -> start(BROKEN));
        List<String> fixes = report.getMessage()
                .lines()
                .filter(line -> line.startsWith("   Fix: "))
                .toList();
        assertThat(report.getProblems()).hasSize(9);
        assertThat(fixes).hasSize(5);
        assertThat(report.getMessage())
                .contains("found 9 errors", "Also at fixes.Till", "sealed interface Price")
                .doesNotContain("by interfaces only");

        String source = BROKEN;
        for (String fix : fixes) {
            source = follow(fix, source);
        }
        assertThat(start(source)).isEmpty();
    }

    private static String follow(String fix, String source) {
        Map<String, List<String>> edits = Map.of(
                "add (types = .*) to the @Service on (\\w+)",
                List.of("\\) class %2$s ", ", %1$s) class %2$s "),
                "add (.*) to the types of the @Service on (\\w+)",
                List.of("}\\) class %2$s ", ", %1$s}) class %2$s "),
                "(?:add|put) (@Service\\(.*?\\)) (?:to|on) (\\w+)",
                List.of("class %2$s ", "%1$s class %2$s "),
                "remove (sealed) from (\\w+)",
                List.of("sealed interface %2$s permits \\w+", "interface %2$s"));
        for (var edit : edits.entrySet()) {
            for (MatchResult words :
                    Pattern.compile(edit.getKey()).matcher(fix).results().toList()) {
                Object[] parts = {words.group(1).replace(" and ", ", "), words.group(2)};
                return source.replaceFirst(
                        edit.getValue().get(0).formatted(parts),
                        edit.getValue().get(1).formatted(parts));
            }
        }
        throw new AssertionError("Cannot follow " + fix);
    }

    private List<WiringProblem> start(String source) throws IOException {
        Path classes = Files.createTempDirectory(directory, "application");
        Files.writeString(classes.resolve("Application.java"), source);
        Javac.compile(classes, classes);
        try (var loader = new URLClassLoader(
                        new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
                var context = new AnnotationConfigApplicationContext()) {
            context.setClassLoader(loader);
            context.register(AutoInjectAutoConfiguration.class);
            context.scan("fixes");
            context.refresh();
            assertThat(List.of("main", "bank")).allMatch(context::isSingleton);
            return context.getBean(Injector.class).problems();
        }
    }
}
