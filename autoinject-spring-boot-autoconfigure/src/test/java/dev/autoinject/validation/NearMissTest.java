package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.support.Wiring;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.CommandLineRunner;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.EventListener;
import org.springframework.core.PriorityOrdered;

class NearMissTest {
    @Service
    static final class FinalListener {
        @EventListener
        void on(String event) {}
    }

    @Service
    static final class FinalApplicationListener implements ApplicationListener<ApplicationEvent> {
        @Override
        public void onApplicationEvent(ApplicationEvent event) {}
    }

    @Service
    static final class FinalRunner implements CommandLineRunner {
        @Override
        public void run(String... arguments) {}
    }

    @ParameterizedTest
    @ValueSource(classes = {FinalListener.class, FinalApplicationListener.class, FinalRunner.class})
    void aScopedServiceThatSpringCallsMustBeProxyable(Class<?> service) {
        assertThat(Wiring.of(service).onlyError())
                .startsWith("UNPROXYABLE")
                .contains("Spring calls this through a proxy");
    }

    @Service(
            lifetime = Lifetime.SINGLETON,
            types = {IntSupplier.class, One.class})
    record One() implements IntSupplier {
        @Override
        public int getAsInt() {
            return 1;
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, types = IntSupplier.class)
    record Two() implements IntSupplier {
        @Override
        public int getAsInt() {
            return 2;
        }
    }

    @Service
    record Hidden() implements IntSupplier {
        @Override
        public int getAsInt() {
            return 3;
        }
    }

    @Decorates(IntSupplier.class)
    record Negated(IntSupplier inner) implements IntSupplier {
        @Override
        public int getAsInt() {
            return -inner.getAsInt();
        }
    }

    @Test
    void aDecoratedFinalClassCannotAlsoBeExposedAsItself() {
        assertThat(Wiring.of(One.class, Negated.class).onlyError())
                .startsWith("UNPROXYABLE")
                .contains("decorated");
    }

    @Test
    void aDecoratorWithNothingToWrapPointsOutTheHiddenService() {
        assertThat(Wiring.of(Hidden.class, Negated.class).onlyError())
                .contains("nothing to wrap", "Near miss: " + Hidden.class.getName());
    }

    static class Plain {
        @Autowired
        IntSupplier number;
    }

    @Test
    void servicesThatAreAmbiguousAtAPlainBeansPointAreReported() {
        assertThat(Wiring.of(One.class, Two.class, Plain.class).onlyError()).startsWith("AMBIGUOUS_SERVICE");
    }

    static class Hopeful {
        @Inject(required = false)
        IntSupplier number;
    }

    @Test
    void anEmptyOptionalPointPointsOutTheHiddenService() {
        Wiring.of(Hidden.class, Hopeful.class)
                .runOnce(app -> assertThat(app.injector().problems())
                        .singleElement()
                        .satisfies(problem ->
                                assertThat(problem.message()).contains("Near miss: " + Hidden.class.getName())));
    }

    static class Early implements BeanPostProcessor, PriorityOrdered {
        @Inject
        IntSupplier number;

        @Override
        public int getOrder() {
            return 0;
        }
    }

    @Test
    void aPostProcessorMadeBeforeOursCannotHaveInjectedMembers() {
        assertThat(Wiring.of(Two.class, Early.class).onlyError()).contains("before anything can inject");
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Misfit(@Inject(fallback = String.class) IntSupplier number) {}

    static class Frozen {
        @Inject
        final IntSupplier number = null;
    }

    @Test
    void aWrongDeclarationIsRefusedAtRunTimeToo() {
        assertThat(Wiring.of(Two.class, Misfit.class).onlyError()).startsWith("INVALID_DECLARATION");
        Wiring.of(Two.class, Misfit.class)
                .properties("autoinject.validation=off")
                .runOnce(app -> {
                    assertThatThrownBy(() -> app.get(Misfit.class))
                            .isInstanceOf(WiringException.class)
                            .hasMessageContaining("fallback");
                    assertThatThrownBy(() -> app.injector().injectInto(new Frozen()))
                            .isInstanceOf(WiringException.class)
                            .hasMessageContaining("final");
                });
    }
}
