package dev.autoinject.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.internal.problem.Report;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;

/** One set of examples for the compiler and for start-up, which must say the same about each. */
class SharedExamplesTest {
    @TempDir
    Path directory;

    static Stream<Arguments> examples() throws IOException {
        return Arrays.stream(new ClassPathResource("examples.txt")
                        .getContentAsString(StandardCharsets.UTF_8)
                        .split("(?m)^=== "))
                .skip(1)
                .map(example -> example.split("\n", 2))
                .map(parts -> Arguments.of(parts[0], parts[1]));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("examples")
    void theCompilerAndStartUpAgree(String title, String source) throws Exception {
        String code = title.split(":")[0];
        JavaFileObject file = Sources.file("example.Example", source);
        List<Diagnostic<? extends JavaFileObject>> errors =
                Sources.processing().compile(file).errors();
        List<String> atStartUp = startUp(Sources.plain().compile(file));
        if (code.equals("VALID") || code.equals("START_UP_ONLY")) {
            assertThat(errors).isEmpty();
            assertThat(atStartUp).hasSize(code.equals("VALID") ? 0 : 1);
            return;
        }
        assertThat(errors).hasSize(1);
        assertThat(source.lines()
                        .skip(errors.get(0).getLineNumber() - 1)
                        .findFirst()
                        .orElseThrow())
                .endsWith("// here");
        assertThat(atStartUp).containsExactly(comparable(errors.get(0).getMessage(Locale.ROOT)));
        assertThat(atStartUp.get(0)).startsWith(code + " at example.");
    }

    /** The compiler indents a message its own way, and has no chain or bean name to show. */
    private static String comparable(String message) {
        return message.lines()
                .map(line -> line.strip().replaceAll(" \\(name \".*\"\\)$", ""))
                .filter(line -> !line.startsWith("Chain:"))
                .collect(Collectors.joining("\n"));
    }

    private List<String> startUp(Compilation compilation) throws Exception {
        try (URLClassLoader loader = Sources.load(directory, compilation);
                var context = new AnnotationConfigApplicationContext()) {
            context.setClassLoader(loader);
            context.register(AutoInjectAutoConfiguration.class);
            for (String name : compilation.generatedFiles().stream()
                    .map(each -> each.getName()
                            .replaceAll("^/[A-Z_]+/|\\.class$", "")
                            .replace('/', '.'))
                    .sorted()
                    .toList()) {
                Class<?> type = loader.loadClass(name);
                if (!type.isAnnotation() && AnnotatedElementUtils.hasAnnotation(type, Component.class)) {
                    context.register(type);
                }
            }
            context.refresh();
            return List.of();
        } catch (WiringException report) {
            return report.getProblems().stream()
                    .filter(problem -> problem.severity() == WiringProblem.Severity.ERROR)
                    .map(Report::entry)
                    .map(SharedExamplesTest::comparable)
                    .toList();
        }
    }
}
