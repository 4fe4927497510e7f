package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.support.Wiring;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** What start-up has not refused is refused when the service is created. */
class RunTimeRefusalTest {
    @Service(lifetime = Lifetime.SINGLETON, types = IntSupplier.class)
    record Two() implements IntSupplier {
        @Override
        public int getAsInt() {
            return 2;
        }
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

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Narcissus {
        Narcissus(Injector injector) {
            injector.get(Narcissus.class);
        }
    }

    @Test
    void aTransientThatLooksItselfUpIsACycle() {
        Wiring.of(Narcissus.class)
                .failing(Narcissus.class)
                .run(app -> assertThatThrownBy(() -> app.get(Narcissus.class))
                        .isInstanceOf(WiringException.class)
                        .hasMessageContainingAll("CYCLE", "Narcissus"));
    }
}
