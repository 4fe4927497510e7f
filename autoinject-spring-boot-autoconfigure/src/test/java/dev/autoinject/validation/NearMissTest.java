package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** A report points out the service that would fit if it were exposed as the wanted type. */
class NearMissTest {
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
    void aDecoratorWithNothingToWrapPointsOutTheHiddenService() {
        assertThat(Wiring.of(Hidden.class, Negated.class).onlyError())
                .contains("nothing to wrap", "Near miss: " + Hidden.class.getName());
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
}
