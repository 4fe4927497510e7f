package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.Lazy;

/** A transient is disposed with whatever holds it. */
class TransientOwnerTest {
    @Service(lifetime = Lifetime.SINGLETON)
    static class Owner extends Tracked {
        @Inject
        Cursor cursor;
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Cursor extends Tracked {
        @Inject
        Pool pool;

        @Override
        public void close() {
            super.close();
            throw new IllegalStateException("stuck");
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Pool extends Tracked {}

    @Test
    void aSingletonsTransientGoesBeforeTheSingletonsThatItUses() {
        for (Class<?> firstToGo : List.of(Pool.class, Owner.class)) {
            Wiring.of(Owner.class, Cursor.class, Pool.class).runOnce(app -> {
                ScopeManager scopes = app.bean(Container.class).scopes();
                var beans = (DefaultListableBeanFactory) app.context().getBeanFactory();
                beans.destroySingleton(beans.getBeanNamesForType(firstToGo)[0]);
                app.context().close();
                assertThat(app.log()).containsExactly("closed Owner", "closed Cursor", "closed Pool");
                assertThat(scopes.disposalFailures()).isOne();
            });
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Tool extends Tracked {}

    @Service
    static class Patient {
        @Inject
        @Lazy
        Tool tool;
    }

    @Test
    void aLazyTransientBelongsToItsHoldersScopeWhereverItIsFirstUsed() {
        Wiring.of(Tool.class, Patient.class).run(app -> {
            try (ServiceScope outer = app.injector().openScope()) {
                Patient patient = app.get(Patient.class);
                int id = app.inScope(patient.tool::id);
                assertThat(app.log()).isEmpty();
                assertThat(CompletableFuture.supplyAsync(patient.tool::id).get(10, TimeUnit.SECONDS))
                        .isEqualTo(id);
            }
            assertThat(app.log()).containsExactly("closed Tool");
        });
    }
}
