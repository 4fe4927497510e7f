package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringException;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.Lazy;

/** Large scopes, what an ended scope lets go of, and the rarer ways of disposal. */
class TransientOwnerTest {
    @Test
    void aScopeKeepsHundredsOfServicesApartInAnyOrder() {
        List<String> names = new ArrayList<>(
                IntStream.range(0, 200).mapToObj(i -> "service" + i).toList());
        Wiring.of()
                .module(bindings -> names.forEach(name -> bindings.bind(StringBuilder.class)
                        .toFactory(injector -> new StringBuilder(name))
                        .lifetime(Lifetime.SCOPED)
                        .name(name)))
                .runOnce(app -> {
                    Random random = new Random(1);
                    for (int count : List.of(200, 5, 12, 13, 50, 200)) {
                        Collections.shuffle(names, random);
                        try (ServiceScope scope = app.injector().openScope()) {
                            Map<String, Object> first = new HashMap<>();
                            names.subList(0, count)
                                    .forEach(name ->
                                            first.put(name, app.injector().get(StringBuilder.class, name)));
                            first.forEach((name, instance) -> assertThat(
                                            app.injector().get(StringBuilder.class, name))
                                    .isSameAs(instance)
                                    .hasToString(name));
                        }
                    }
                });
    }

    @Service
    static class Work extends Tracked {}

    @Test
    void anEndedScopeKeepsNoInstanceAndNothingKeepsIt() {
        Wiring.of(Work.class).runOnce(app -> {
            List<ServiceScope> held = new ArrayList<>(List.of(app.injector().openScope()));
            var scope = new WeakReference<>(held.get(0));
            var instance = new WeakReference<>(app.get(Work.class));
            held.get(0).close();
            awaitCollected(instance);
            held.clear();
            awaitCollected(scope);
        });
    }

    private static void awaitCollected(WeakReference<?> reference) {
        TestApp.eventually(() -> {
            System.gc();
            assertThat(reference.get()).isNull();
        });
    }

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
