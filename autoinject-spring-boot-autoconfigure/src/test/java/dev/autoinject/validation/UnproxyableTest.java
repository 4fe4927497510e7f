package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.CommandLineRunner;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.EventListener;

/** A final class is refused where only a proxy of it would do. */
class UnproxyableTest {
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
}
