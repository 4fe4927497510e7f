package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Service;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;

/** A post-processor's failure does not keep a service from being disposed. */
class FailingPostProcessorTest {
    @Service
    static class Work extends Tracked {}

    static class Sabotage implements DestructionAwareBeanPostProcessor {
        @Override
        public void postProcessBeforeDestruction(Object bean, String name) {
            throw new UnsupportedOperationException("sabotaged");
        }

        @Override
        public boolean requiresDestruction(Object bean) {
            return bean instanceof Work;
        }
    }

    @Test
    void aPostProcessorThatFailsOnDestructionStopsNothingAndIsCounted() {
        Wiring.of(Work.class, Sabotage.class).failing(Work.class).run(app -> {
            ScopeManager scopes = app.bean(Container.class).scopes();
            long before = scopes.disposalFailures();
            assertThatThrownBy(() -> app.inScope(() -> app.get(Work.class))).hasMessageContaining("sabotaged");
            assertThat(app.log()).containsExactly("closed Work");
            assertThat(scopes.disposalFailures()).isEqualTo(before + 1);
        });
    }
}
