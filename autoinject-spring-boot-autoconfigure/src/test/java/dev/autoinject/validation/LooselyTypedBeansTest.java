package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import jakarta.annotation.Resource;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/** A bean whose class is unknown until it exists must neither hide the report nor be reported as missing. */
@ExtendWith(OutputCaptureExtension.class)
class LooselyTypedBeansTest {
    interface Stock {}

    interface Mailer {}

    @Service
    static class Shelf implements Stock {}

    record SpringsConsumer(Stock stock) {}

    static class OurConsumer {
        @Inject
        Mailer mailer;
    }

    @Service
    record LaterConsumer(Mailer mailer, Stock stock) {}

    static class AnObject {
        @Bean
        Object unrelated() {
            return "unrelated";
        }
    }

    static class ALazyObject {
        @Bean
        @Lazy
        Object unrelated() {
            return "unrelated";
        }
    }

    static class AFactory implements FactoryBean<Object> {
        @Override
        public Object getObject() {
            return "unrelated";
        }

        @Override
        public Class<?> getObjectType() {
            return String.class;
        }
    }

    static class ABrokenObject {
        @Bean
        Object unrelated(OurConsumer consumer) {
            return consumer.toString();
        }
    }

    /** The report is the root cause where a bean's creation was under way. */
    static List<WiringProblem> reportOf(Class<?>... classes) {
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Wiring.of(classes).with(runner -> runner.run(context -> failure.set(context.getStartupFailure())));
        Throwable cause = failure.get();
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        assertThat(cause).isInstanceOf(WiringException.class);
        return ((WiringException) cause).getProblems();
    }

    @ParameterizedTest
    @ValueSource(classes = {AnObject.class, ALazyObject.class, AFactory.class, ABrokenObject.class})
    void theWholeReportAppearsWhicheverIsCreatedFirst(Class<?> loose) {
        Class<?> shelf = Shelf.class;
        Class<?> later = LaterConsumer.class;
        List<String> expected = reportOf(shelf, SpringsConsumer.class, OurConsumer.class, later).stream()
                .map(problem -> problem.code() + problem.location())
                .toList();
        assertThat(expected).hasSize(4);
        for (Class<?>[] order : List.of(
                new Class<?>[] {loose, shelf, SpringsConsumer.class, OurConsumer.class, later},
                new Class<?>[] {OurConsumer.class, SpringsConsumer.class, shelf, later, loose})) {
            assertThat(reportOf(order))
                    .map(problem -> problem.code() + problem.location())
                    .isEqualTo(expected);
        }
    }

    static class AMailer {
        @Bean
        Object mailer() {
            return new Mailer() {};
        }
    }

    @Test
    void oneThatServesAPointIsNotReported() {
        Wiring.of(OurConsumer.class, AnObject.class, AMailer.class).runOnce(app -> {
            assertThat(app.bean(OurConsumer.class).mailer).isNotNull();
            assertThat(app.injector().problems()).isEmpty();
        });
        assertThat(reportOf(SpringsConsumer.class, Shelf.class, OurConsumer.class, AMailer.class))
                .extracting(WiringProblem::code)
                .containsExactly(Code.NOT_EXPOSED);
    }

    @Service(types = Runnable.class)
    static class Misdeclared {}

    @Test
    void aReportThatCannotWaitSaysWhichBeanItDidNotCount() {
        assertThat(reportOf(Misdeclared.class, OurConsumer.class, AnObject.class))
                .filteredOn(problem -> problem.code() == Code.MISSING_SERVICE)
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains("Not counted", "\"unrelated\""));
    }

    @Test
    void bootPrintsTheReportRatherThanSpringsOneError(CapturedOutput output) {
        assertThatThrownBy(() -> TestApp.start(
                        WebApplicationType.NONE,
                        List.of(),
                        SpringsConsumer.class,
                        OurConsumer.class,
                        Shelf.class,
                        AnObject.class))
                .hasRootCauseInstanceOf(WiringException.class);
        assertThat(output)
                .contains("APPLICATION FAILED TO START", "NOT_EXPOSED at", "MISSING_SERVICE at")
                .doesNotContain("\tat ", "Consider defining");
    }

    static class AsksLater {
        AsksLater(ObjectProvider<Stock> stock) {
            stock.getObject();
        }
    }

    static class ByResource {
        @Resource
        Stock stock;
    }

    @ParameterizedTest
    @ValueSource(classes = {AsksLater.class, ByResource.class})
    void aRequestThatValidationCouldNotForeseeIsExplainedToo(Class<?> consumer, CapturedOutput output) {
        assertThatThrownBy(() -> TestApp.start(WebApplicationType.NONE, List.of(), consumer, Shelf.class))
                .isInstanceOf(RuntimeException.class);
        assertThat(output.getAll().split("APPLICATION FAILED TO START")[1])
                .contains("NOT_EXPOSED at", "Shelf is a Stock", "add types = {Stock.class, Shelf.class}");
    }

    @Service
    static class ScopedMaker {
        @Bean
        StringBuilder text() {
            return new StringBuilder();
        }

        @Bean
        static StringBuffer sound() {
            return new StringBuffer();
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class SingletonMaker extends ScopedMaker {}

    @Test
    void aBeanMethodThatNeedsAScopedInstanceIsInTheReport() {
        assertThat(Wiring.of(ScopedMaker.class).onlyError())
                .contains("INVALID_DECLARATION", "ScopedMaker.text()", "make the method static");
        Wiring.of(SingletonMaker.class)
                .runOnce(app -> assertThat(app.injector().problems()).isEmpty());
    }
}
