package dev.autoinject.guides;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

/** The two traps of a mutable scoped holder, and the same code with a scope value. */
class ReplacingAThreadLocalTest {
    private static final Wiring WITH_HOLDER = Wiring.of(
            Databases.class,
            Tenants.class,
            Notes.class,
            TenantHolder.class,
            RoutedByHolder.class,
            HeldTasks.class,
            Jobs.class,
            HolderCode.class);
    private static final Wiring WITH_VALUE =
            Wiring.of(Databases.Routed.class, HeldTasks.class, Jobs.class, ValueCode.class);

    @Service
    static class TenantHolder {
        private volatile @Nullable Tenant tenant;

        void set(Tenant tenant) {
            this.tenant = tenant;
        }

        void clear() {
            tenant = null;
        }

        @Nullable
        Tenant get() {
            return tenant;
        }
    }

    static class RoutedByHolder {
        @Bean
        JdbcClient jdbc(TenantHolder holder, Databases databases) {
            var router = new AbstractRoutingDataSource() {
                @Override
                protected @Nullable Tenant determineCurrentLookupKey() {
                    return holder.get();
                }
            };
            router.setTargetDataSources(new HashMap<>(databases.byTenant()));
            router.setDefaultTargetDataSource(databases.master);
            router.afterPropertiesSet();
            return JdbcClient.create(router);
        }
    }

    /** Keeps the async tasks waiting, as a busy pool does, until the test runs them. */
    @EnableAsync
    static class HeldTasks {
        private final Queue<Runnable> waiting = new ArrayDeque<>();

        @Bean
        Executor taskExecutor() {
            return waiting::add;
        }

        void runOnAnotherThread() {
            CompletableFuture.runAsync(() -> waiting.forEach(Runnable::run)).join();
        }
    }

    static class Jobs {
        @Inject
        private Notes notes;

        @Async
        void saveAsync(String text) {
            notes.add(text);
        }

        @Async
        @InScope
        void saveFor(Tenant tenant, String text) {
            notes.add(text);
        }

        @Async
        @InScope
        void saveInAFreshScope(String text) {
            notes.add(text);
        }
    }

    static class HolderCode {
        @Inject
        private TenantHolder holder;

        @Inject
        private Tenants tenants;

        @Inject
        private Jobs jobs;

        void loop() {
            for (Tenant tenant : tenants.all()) {
                holder.set(tenant);
                jobs.saveAsync("row of " + tenant.id());
            }
        }

        void filter(Tenant tenant, Runnable restOfTheRequest) {
            holder.set(tenant);
            try {
                restOfTheRequest.run();
            } finally {
                holder.clear();
            }
        }
    }

    static class ValueCode {
        @Inject
        private Injector injector;

        @Inject
        private Tenants tenants;

        @Inject
        private Jobs jobs;

        void loop() {
            for (Tenant tenant : tenants.all()) {
                try (ServiceScope scope = injector.openScope(tenant)) {
                    jobs.saveAsync("row of " + tenant.id());
                }
            }
        }

        void loopThatPuts() {
            tenants.all().forEach(injector::put);
        }

        void filter(Tenant tenant, Runnable restOfTheRequest) {
            injector.put(tenant);
            restOfTheRequest.run();
        }
    }

    /** Does some work in a scope, then lets its tasks run, and returns what they wrote where. */
    private static List<String> notesAfter(Wiring.App app, Runnable work) {
        try (ServiceScope scope = app.injector().openScope()) {
            work.run();
        }
        app.bean(HeldTasks.class).runOnAnotherThread();
        return app.bean(Databases.class).notes();
    }

    @Test
    void aLoopOverAHolderWritesEveryRowIntoTheLastTenantsDatabase() {
        WITH_HOLDER.runOnce(app -> assertThat(notesAfter(app, app.bean(HolderCode.class)::loop))
                .containsExactlyInAnyOrder("south: row of north", "south: row of south"));
    }

    @Test
    void aLoopOverScopesWritesEachRowIntoItsOwnDatabase() {
        WITH_VALUE.runOnce(app -> assertThat(notesAfter(app, app.bean(ValueCode.class)::loop))
                .containsExactlyInAnyOrder("north: row of north", "south: row of south"));
    }

    @Test
    void aLoopThatPutsIsRefused() {
        WITH_VALUE.runOnce(app -> assertThatIllegalStateException()
                .isThrownBy(() -> notesAfter(app, app.bean(ValueCode.class)::loopThatPuts))
                .withMessageContaining("openScope"));
    }

    @Test
    void clearingAHolderSendsARunningTaskToTheMasterDatabase() {
        WITH_HOLDER.runOnce(app -> {
            Runnable request = () -> app.bean(Jobs.class).saveAsync("row of north");
            assertThat(notesAfter(app, () -> app.bean(HolderCode.class).filter(Tenants.NORTH, request)))
                    .containsExactly("master: row of north");
        });
    }

    @Test
    void aTaskKeepsItsValueAfterTheRequestHasEnded() {
        WITH_VALUE.runOnce(app -> {
            Runnable request = () -> app.bean(Jobs.class).saveAsync("row of north");
            assertThat(notesAfter(app, () -> app.bean(ValueCode.class).filter(Tenants.NORTH, request)))
                    .containsExactly("north: row of north");
        });
    }

    @Test
    void aFreshScopeInheritsTheValueOrTakesItFromAnArgument() {
        WITH_VALUE.runOnce(app -> assertThat(notesAfter(app, () -> {
                    app.injector().put(Tenants.NORTH);
                    app.bean(Jobs.class).saveInAFreshScope("inherited");
                    app.bean(Jobs.class).saveFor(Tenants.SOUTH, "given");
                }))
                .containsExactlyInAnyOrder("north: inherited", "south: given"));
    }
}
