package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ScopeValue;
import dev.autoinject.ScopedWorker;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** A value is given to a scope once, is inherited as it is at that moment, and never changes. */
class GivingValuesTest {
    static Object valueIn(Injector injector, Class<?> type) {
        return injector.find(type).orElse(null);
    }

    @Test
    void aNestedScopeInheritsWhatItIsNotGiven() {
        Wiring.of()
                .runOnce(app -> app.with(new Object[] {Tenant.A, User.ANN}, () -> {
                    assertThat(app.inScope(() -> app.get(Tenant.class))).isSameAs(Tenant.A);
                    assertThat(app.as(Tenant.B, () -> List.of(app.get(Tenant.class), app.get(User.class))))
                            .containsExactly(Tenant.B, User.ANN);
                    return assertThat(app.get(Tenant.class)).isSameAs(Tenant.A);
                }));
    }

    @Test
    void whatIsPutLaterReachesNeitherAnInnerNorAnOuterScope() {
        Wiring.of().runOnce(app -> {
            try (ServiceScope outer = app.injector().openScope()) {
                try (ServiceScope inner = app.injector().openScope()) {
                    outer.put(Tenant.A);
                    app.injector().put(User.ANN);
                    assertThat(valueIn(app.injector(), Tenant.class)).isNull();
                }
                assertThat(valueIn(app.injector(), User.class)).isNull();
            }
        });
    }

    @Test
    void putRefusesAnotherValueAndNamesNoContents() {
        Wiring.of().runOnce(app -> {
            assertThatIllegalStateException()
                    .isThrownBy(() -> app.injector().put(Tenant.A))
                    .withMessageContaining("no scope is open");
            app.with(
                    new Object[] {Tenant.A, User.ANN},
                    () -> app.inScope(() -> {
                        app.injector().put(new Tenant("secret-a"));
                        assertThatIllegalStateException()
                                .isThrownBy(() -> app.injector().put(new User.Guest()));
                        return assertThatIllegalStateException()
                                .isThrownBy(() -> app.injector().put(Tenant.B))
                                .withMessageContainingAll(Tenant.class.getName(), "openScope")
                                .withMessageNotContaining("secret");
                    }));
        });
    }

    @Service
    record Greeting(Optional<Tenant> tenant) {}

    @Test
    void putRefusesWhatAServiceWasMadeWithout() {
        Wiring.of(Greeting.class)
                .run(app -> app.inScope(() -> {
                    assertThat(app.get(Greeting.class).tenant()).isEmpty();
                    assertThatIllegalStateException()
                            .isThrownBy(() -> app.injector().put(Tenant.A))
                            .withMessageContaining("left empty");
                    return app.inScope(() -> {
                        app.injector().put(Tenant.A);
                        return assertThat(app.get(Greeting.class).tenant()).contains(Tenant.A);
                    });
                }));
    }

    @ScopeValue
    record Both() implements User {}

    @Test
    void whatIsNoValueIsRefusedAndNothingIsLeftOpen() {
        Wiring.of().runOnce(app -> {
            Injector injector = app.injector();
            for (Object[] given : new Object[][] {null, {null}, {"text"}, {new Both()}, {Tenant.A, Tenant.B}}) {
                assertThatIllegalArgumentException().isThrownBy(() -> injector.openScope(given));
                assertThatIllegalArgumentException().isThrownBy(() -> injector.detachedScope(given));
            }
            assertThatIllegalArgumentException().isThrownBy(() -> injector.put(null));
            assertThatIllegalArgumentException().isThrownBy(() -> injector.evict("text"));
            assertThat(app.openScopes()).isZero();
        });
    }

    @EnableAsync(proxyTargetClass = true)
    static class Pool {
        @Bean(destroyMethod = "shutdown")
        ExecutorService taskExecutor() {
            return Executors.newFixedThreadPool(2);
        }
    }

    static class Jobs {
        @Inject
        Injector injector;

        @InScope
        Object now(Tenant tenant) {
            return valueIn(injector, Tenant.class);
        }

        @Async
        @InScope
        CompletableFuture<Object> later(Tenant tenant, CountDownLatch start) throws InterruptedException {
            start.await();
            return CompletableFuture.completedFuture(List.of(injector.get(Tenant.class), injector.get(User.class)));
        }

        @InScope
        @GetMapping
        Object handle(@RequestParam Tenant tenant) {
            return valueIn(injector, Tenant.class);
        }
    }

    @Service
    static class ScopedJobs extends Jobs {}

    @ParameterizedTest
    @ValueSource(classes = {Jobs.class, ScopedJobs.class})
    void anInScopeMethodsArgumentIsItsScopesValue(Class<? extends Jobs> type) {
        Wiring.of(Pool.class, type).run(app -> {
            Jobs jobs = app.bean(type);
            CountDownLatch start = new CountDownLatch(1);
            List<CompletableFuture<Object>> results = app.with(new Object[] {Tenant.A, User.ANN}, () -> {
                assertThat(jobs.now(Tenant.B)).isSameAs(Tenant.B);
                assertThat(jobs.now(null)).isNull();
                return List.of(jobs.later(Tenant.B, start), jobs.later(Tenant.A, start));
            });
            start.countDown();
            assertThat(results.stream().map(CompletableFuture::join))
                    .containsExactly(List.of(Tenant.B, User.ANN), List.of(Tenant.A, User.ANN));
        });
    }

    @Test
    void aHandlersArgumentNeverReplacesOrRemovesAValue() {
        Wiring.of(Jobs.class).runOnce(app -> {
            Jobs jobs = app.bean(Jobs.class);
            assertThat(jobs.handle(Tenant.B)).isSameAs(Tenant.B);
            assertThat(app.as(Tenant.A, () -> jobs.handle(null))).isSameAs(Tenant.A);
            assertThatIllegalStateException().isThrownBy(() -> app.as(Tenant.A, () -> jobs.handle(Tenant.B)));
            assertThat(app.openScopes()).isZero();
        });
    }

    @InScope
    static class WholeClass {
        @Inject
        Injector injector;

        Object copyTo(Tenant other) {
            return valueIn(injector, Tenant.class);
        }
    }

    @Test
    void inScopeOnAClassGivesNoArgument() {
        Wiring.of(WholeClass.class)
                .runOnce(app -> assertThat(app.as(
                                Tenant.A, () -> app.bean(WholeClass.class).copyTo(Tenant.B)))
                        .isSameAs(Tenant.A));
    }

    @Service
    record Thumbnails(Tenant tenant) {}

    @Test
    void aWorkersItemHasItsSubmittersValues() {
        Wiring.of(Pool.class, Thumbnails.class).warmedAs(Tenant.A).run(app -> {
            try (ScopedWorker<String, Tenant> worker =
                    app.injector().worker(Thumbnails.class, (service, item) -> service.tenant())) {
                assertThat(app.as(Tenant.A, () -> worker.submit("one")).join()).isSameAs(Tenant.A);
                assertThat(app.as(Tenant.B, () -> worker.submit("two")).join()).isSameAs(Tenant.B);
            }
        });
    }

    @Lazy
    static class Warmed {
        final List<Object> seen = new ArrayList<>();

        Warmed(Injector injector, ObjectProvider<Tenant> tenant, Jobs jobs) {
            seen.add(tenant.getIfAvailable());
            seen.add(valueIn(injector, Tenant.class));
            injector.propagating(Runnable::run).execute(() -> seen.add(tenant.getIfAvailable()));
            try (ServiceScope inherits = injector.openScope()) {
                seen.add(tenant.getIfAvailable());
            }
            try (ServiceScope own = injector.openScope(Tenant.B)) {
                seen.add(tenant.getIfAvailable());
            }
            seen.add(catchThrowable(() -> injector.put(User.ANN)).getClass());
        }
    }

    @Test
    void aSingletonThatIsBeingMadeSeesOnlyTheValuesThatItGives() {
        Wiring.of(Warmed.class, Jobs.class)
                .runOnce(app -> assertThat(app.as(Tenant.A, () -> app.bean(Warmed.class).seen))
                        .containsExactly(null, null, null, null, Tenant.B, IllegalStateException.class));
    }
}
