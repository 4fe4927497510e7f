package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.support.Jpa;
import dev.autoinject.support.Wiring;
import jakarta.persistence.PrePersist;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.constraints.NotNull;
import java.util.Optional;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.aspectj.lang.annotation.Pointcut;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.data.auditing.AuditingHandler;
import org.springframework.data.domain.AuditorAware;
import org.springframework.data.jpa.repository.config.EnableJpaAuditing;

/** What another library would pass over without a word is warned of, and nothing else is. */
class IgnoredByLibrariesTest {
    private static void assertOneWarning(Wiring wiring, Code code, String... words) {
        wiring.runOnce(app -> assertThat(app.injector().problems())
                .singleElement()
                .returns(code, WiringProblem::code)
                .returns(WiringProblem.Severity.WARNING, WiringProblem::severity)
                .satisfies(problem -> assertThat(problem.message()).contains(words)));
    }

    private static void assertSound(Wiring wiring) {
        wiring.runOnce(app -> assertThat(app.injector().problems()).isEmpty());
    }

    @Service
    static class Auditor implements AuditorAware<String> {
        @Override
        public Optional<String> getCurrentAuditor() {
            return Optional.of("ann");
        }
    }

    @Service(types = AuditorAware.class)
    static class ListedAuditor extends Auditor {}

    @EnableJpaAuditing
    static class Auditing {}

    @Test
    void springDatasAuditingMissesAServiceWithoutTypes() {
        Wiring.of(Jpa.class, Auditing.class, Auditor.class).runOnce(app -> {
            assertThat(authorIn(app)).isNull();
            assertThat(app.injector().problems())
                    .singleElement()
                    .returns(Code.NOT_EXPOSED, WiringProblem::code)
                    .satisfies(problem -> assertThat(problem.message())
                            .contains("setAuditorAware", "add types = AuditorAware.class"));
        });
        Wiring.of(Jpa.class, Auditing.class, ListedAuditor.class).runOnce(app -> {
            assertThat(authorIn(app)).isEqualTo("ann");
            assertThat(app.injector().problems()).isEmpty();
        });
    }

    private static String authorIn(Wiring.App app) {
        return app.inScope(() -> app.bean(AuditingHandler.class).markCreated(new Jpa.Memo()).author);
    }

    record ByOptional(Optional<AuditorAware<String>> auditor) {}

    record ByProvider(ObjectProvider<AuditorAware<?>> auditor) {}

    record ByNullable(@jakarta.annotation.Nullable AuditorAware<String> auditor) {}

    static class ByField {
        @Autowired(required = false)
        AuditorAware<String> auditor;
    }

    static class ByBeanMethod {
        @Bean
        String author(Optional<AuditorAware<String>> auditor) {
            return auditor.toString();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {ByOptional.class, ByProvider.class, ByNullable.class, ByField.class, ByBeanMethod.class})
    void soDoesEveryOptionalPointOfSprings(Class<?> consumer) {
        assertOneWarning(Wiring.of(consumer, Auditor.class), Code.NOT_EXPOSED, "Auditor is a AuditorAware");
    }

    @Service(types = HiddenOnPurpose.class)
    static class HiddenOnPurpose extends Auditor {}

    @Test
    void unlessItsTypesSaySoOrAnotherServes() {
        assertSound(Wiring.of(ByOptional.class, ByField.class, HiddenOnPurpose.class));
        assertSound(Wiring.of(ByOptional.class, ByField.class, Auditor.class, ListedAuditor.class));
    }

    @Service
    static class Check implements ConstraintValidator<NotNull, String> {
        @Override
        public boolean isValid(String value, ConstraintValidatorContext context) {
            return value != null;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Stamper {
        @PrePersist
        void stamp(Object entity) {}
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class SharedCheck extends Check {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class SharedStamper extends Stamper {}

    @Test
    void aLibraryKeepsItsOwnCopyOfAValidatorOrAListener() {
        assertOneWarning(Wiring.of(Check.class), Code.LIFETIME_IGNORED, "Check is SCOPED", "constraint validator");
        assertOneWarning(Wiring.of(Stamper.class), Code.LIFETIME_IGNORED, "stamp()", "entity listener");
        assertSound(Wiring.of(SharedCheck.class, SharedStamper.class));
    }

    @Service
    static class Orders {
        void place() {}
    }

    @Aspect
    static class Direct {
        @Before("within(@org.springframework.stereotype.Service *)")
        void log() {}
    }

    static class Layers {
        @Pointcut("@within(org.springframework.stereotype.Service)")
        public void services() {}
    }

    @Aspect
    static class Indirect {
        @Before("dev.autoinject.validation.IgnoredByLibrariesTest.Layers.services()")
        void log() {}
    }

    @Aspect
    static class Binding {
        @Before("@within(service)")
        void log(org.springframework.stereotype.Service service) {}
    }

    @ParameterizedTest
    @ValueSource(classes = {Direct.class, Indirect.class, Binding.class})
    void aPointcutOnSpringsAnnotationMissesOurServices(Class<?> aspect) {
        assertOneWarning(Wiring.of(aspect, Orders.class), Code.UNMATCHED_POINTCUT, "Orders", "dev.autoinject.Service");
    }

    @Aspect
    @EnableAspectJAutoProxy
    static class Both {
        int calls;

        @Before("(within(@org.springframework.stereotype.Service *) || within(@dev.autoinject.Service *))")
        void log() {
            calls++;
        }
    }

    @Test
    void thePrintedPointcutMatchesThem() {
        Wiring.of(Both.class, Orders.class).runOnce(app -> {
            app.inScope(() -> {
                app.get(Orders.class).place();
                return "placed";
            });
            assertThat(app.bean(Both.class).calls).isOne();
            assertThat(app.injector().problems()).isEmpty();
        });
        assertSound(Wiring.of(Direct.class));
    }

    @Aspect
    static class HalfMended {
        @Pointcut("within(@org.springframework.stereotype.Service *)")
        void springs() {}

        @Pointcut("within(@dev.autoinject.Service *)")
        void ours() {}

        @Before("springs() || ours()")
        void log() {}

        @Before("@within(org.springframework.stereotype.Service)")
        void authorize() {}
    }

    @Aspect
    static class ByWildcard {
        @Before("within(@(org.springframework.stereotype.*) *)")
        void log() {}
    }

    @Aspect
    static class OneAdviceForEach {
        @Before("within(@org.springframework.stereotype.Service *)")
        void springs() {}

        @Before("within(@dev.autoinject.Service *)")
        void ours() {}
    }

    @Test
    void eachAdviceIsJudgedByItsOwnPointcut() {
        assertOneWarning(Wiring.of(HalfMended.class, Orders.class), Code.UNMATCHED_POINTCUT, "authorize()");
        assertSound(Wiring.of(OneAdviceForEach.class, Orders.class));
    }

    @Test
    void aWildcardForSpringsStereotypesMissesOurServicesToo() {
        assertOneWarning(Wiring.of(ByWildcard.class, Orders.class), Code.UNMATCHED_POINTCUT, "log()");
    }
}
