package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import dev.autoinject.validation.shop.Shop;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;

@ExtendWith(OutputCaptureExtension.class)
class ReportTest {
    private static final Class<?>[] STARTABLE = Arrays.stream(Shop.BEANS)
            .filter(type -> !type.getSimpleName().equals("Controller"))
            .toArray(Class<?>[]::new);

    private static String golden(String name) throws IOException {
        return new ClassPathResource("golden/" + name)
                .getContentAsString(StandardCharsets.UTF_8)
                .stripTrailing();
    }

    @Test
    void oneReportHoldsEveryProblem() throws IOException {
        assertThat(Wiring.of(Shop.BEANS).refusal().getMessage()).isEqualTo(golden("report.txt"));
    }

    @Test
    void theFailureAnalyzerPrintsItWithoutAStackTrace(CapturedOutput output) throws IOException {
        assertThatThrownBy(() -> TestApp.start(WebApplicationType.NONE, List.of(), Shop.BEANS))
                .isInstanceOf(WiringException.class);
        assertThat(output)
                .contains("APPLICATION FAILED TO START", "1) ", "CYCLE at")
                .doesNotContain("\tat ");
    }

    @Test
    void warnModeLogsStartsAndUsesTheSameWordsAtRunTime(CapturedOutput output) {
        Wiring.of(STARTABLE).properties("autoinject.validation=warn").runOnce(app -> {
            assertThat(output).contains("WARN", "AutoInject found");
            for (Class<?> failing : List.of(Shop.BEANS[1], Shop.BEANS[6])) {
                WiringException failure = (WiringException) catchThrowable(() -> app.inScope(() -> app.get(failing)));
                WiringProblem problem = failure.getProblems().get(0);
                assertThat(app.injector().problems())
                        .anyMatch(known -> known.code() == problem.code()
                                && known.message()
                                        .startsWith(problem.message()
                                                .substring(0, problem.message().lastIndexOf('\n')))
                                && known.message()
                                        .endsWith(problem.message()
                                                .substring(problem.message().lastIndexOf('\n'))));
            }
        });
    }

    static class Fallen implements Runnable {
        @Override
        public void run() {}
    }

    static class Quiet {
        @Inject(required = false)
        Runnable empty;

        @Inject(fallback = Fallen.class)
        Runnable replaced;
    }

    @Test
    void optionalPointsAreNotedButNotWarnedOf(CapturedOutput output) throws IOException {
        Wiring.of(Quiet.class).runOnce(app -> {
            assertThat(output).doesNotContain("WARN");
            assertThat(Report.of(app.injector().problems())).isEqualTo(golden("notes.txt"));
        });
    }

    @Test
    void aFailedLookUpIsAReportOfOne() throws IOException {
        Wiring.of()
                .runOnce(app -> assertThatThrownBy(() -> app.injector().get(Journal.class, "diary"))
                        .isInstanceOf(WiringException.class)
                        .hasMessage("""
                AutoInject found 1 error:

                1) MISSING_SERVICE at Injector
                   No service named "diary" is exposed as dev.autoinject.support.Journal.
                   Near miss: dev.autoinject.support.Journal (name "journal") has another name, qualifier or type argument.
                   Fix: ask for one that exists, such as the name "journal"; or, if it is optional, call find(...)."""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "OFF", "Off", "'off'", "oFf", "off   # comment"})
    void offWorksUnquotedInYamlAndInAnyCase(String value) throws IOException {
        var yaml = new YamlPropertySourceLoader()
                .load(
                        "yaml",
                        new ByteArrayResource(
                                ("autoinject:\n  validation: " + value).getBytes(StandardCharsets.UTF_8)));
        Wiring.of(STARTABLE)
                .with(runner -> runner.withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(yaml.get(0))))
                .runOnce(app -> assertThat(app.injector().problems()).isEmpty());
    }

    @Test
    void aWrongValueNamesTheValidOnes() {
        assertThatThrownBy(() -> TestApp.start(WebApplicationType.NONE, List.of("autoinject.validation=strict")))
                .hasMessageContainingAll("autoinject.validation", "strict", "fail, warn and off");
    }

    @Test
    void everyPropertyHasMetadata() throws IOException {
        Path classes = Path.of(Service.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath());
        assertThat(classes.resolve("META-INF/spring-configuration-metadata.json"))
                .content()
                .contains(
                        "autoinject.validation",
                        "autoinject.fast-path",
                        "autoinject.discover-libraries",
                        "What start-up does about wiring errors");
    }
}
