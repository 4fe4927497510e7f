package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;

/** The points of beans that are no services are validated too. */
class PlainBeanPointsTest {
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

    static class Plain {
        @Autowired
        IntSupplier number;
    }

    @Test
    void servicesThatAreAmbiguousAtAPlainBeansPointAreReported() {
        assertThat(Wiring.of(One.class, Two.class, Plain.class).onlyError()).startsWith("AMBIGUOUS_SERVICE");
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
}
