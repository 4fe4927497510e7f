package dev.autoinject;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.support.Javac;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/**
 * Compiles every Java example of the docs, and starts a context with it. A block that follows a "from" comment is instead
 * held against the tested file that it is taken from.
 */
class DocsTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern BLOCK =
            Pattern.compile("(?:<!-- from: (\\S+) -->\\n)?```(?:java|kotlin|xml)\\n(.*?)```", Pattern.DOTALL);
    private static final String IMPORTS = Stream.of(
                    "dev.autoinject.*",
                    "java.lang.annotation.*",
                    "java.time.*",
                    "java.util.*",
                    "java.util.concurrent.*",
                    "jakarta.annotation.*",
                    "org.springframework.beans.factory.*",
                    "org.springframework.beans.factory.annotation.Autowired",
                    "org.springframework.beans.factory.annotation.Value",
                    "org.aspectj.lang.annotation.*",
                    "jakarta.persistence.PrePersist",
                    "org.springframework.context.annotation.*",
                    "org.springframework.scheduling.annotation.*",
                    "org.springframework.transaction.annotation.*",
                    "org.springframework.jms.annotation.*",
                    "org.springframework.web.bind.annotation.*",
                    "org.springframework.stereotype.Component")
            .map(name -> "import " + name + ";")
            .collect(Collectors.joining());

    @TempDir
    Path directory;

    static Stream<Path> pages() throws IOException {
        return Stream.concat(
                Stream.of(ROOT.resolve("README.md")),
                Files.list(ROOT.resolve("docs")).sorted());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void theExamplesOfAPageWorkAndItsLinksLeadSomewhere(Path page) throws Exception {
        String text = Files.readString(page);
        Pattern.compile("\\]\\(([^)#]+)")
                .matcher(text)
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
        if (!page.endsWith("problems.md")) {
            assertThat(problemsOf(text)).noneMatch(problem -> problem.severity() != WiringProblem.Severity.INFO);
        }
    }

    @ParameterizedTest
    @EnumSource(WiringProblem.Code.class)
    void eachCodeHasACauseThatRaisesItAndAFixThatDoesNot(WiringProblem.Code code) throws Exception {
        String entry = Files.readString(ROOT.resolve("docs/problems.md"))
                .split("\n## " + code + "\n")[1]
                .split("\n## ")[0];
        List<String> blocks =
                BLOCK.matcher(entry).results().map(MatchResult::group).toList();
        assertThat(blocks).hasSize(2);
        assertThat(problemsOf(blocks.get(0))).extracting(WiringProblem::code).containsExactly(code);
        assertThat(problemsOf(blocks.get(1))).isEmpty();
    }

    @Test
    void theReadmesReportIsTheRealOne() throws Exception {
        String shown = Files.readString(ROOT.resolve("README.md"))
                .split("```text\n(?=AutoInject found)")[1]
                .split("\n```")[0];
        assertThat(Report.of(problemsOf("""
                ```java
                interface Mailer {}
                interface Hasher {}
                class SmtpMailer implements Mailer {}
                @Service class Bcrypt implements Hasher {}
                @Service class Accounts { @Inject Mailer mailer; @Inject Hasher hasher; }
                @RestController class AccountController { @Inject Accounts accounts; }
                ```"""))).isEqualTo(shown);
    }

    private List<WiringProblem> problemsOf(String markdown) throws Exception {
        StringBuilder source = new StringBuilder();
        for (MatchResult block : BLOCK.matcher(markdown).results().toList()) {
            if (block.group(1) != null) {
                assertThat(ROOT.resolve(block.group(1)))
                        .content()
                        .containsIgnoringWhitespaces(block.group(2).replace("0.3.0", versionIn(block.group(1))));
            } else {
                assertThat(block.group()).as("only Java can be compiled here").startsWith("```java");
                source.append(block.group(2));
            }
        }
        return source.isEmpty() ? List.of() : start(source.toString());
    }

    private static String versionIn(String file) {
        return file.endsWith("pom.xml") ? "@project.version@" : "0.3.0";
    }

    private List<WiringProblem> start(String source) throws Exception {
        Path classes = Files.createTempDirectory(directory, "example");
        Files.writeString(classes.resolve("Example.java"), "package shop;" + IMPORTS + source);
        Javac.compile(classes, classes);
        try (var loader = new URLClassLoader(
                        new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
                var context = new AnnotationConfigApplicationContext()) {
            context.setClassLoader(loader);
            context.register(AutoInjectAutoConfiguration.class);
            context.scan("shop");
            context.refresh();
            return context.getBean(Injector.class).problems();
        } catch (WiringException report) {
            return report.getProblems();
        }
    }
}
