package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.support.Database;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.Assert;

/** A value's instances go as one set, after the last scope that used them and outside any transaction. */
@ExtendWith(OutputCaptureExtension.class)
class EvictionTest {
    record Disk(Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("closed disk");
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool implements AutoCloseable {
        private final Tenant tenant;
        private final Journal journal;

        Pool(Tenant tenant, Journal journal, Disk disk) {
            Assert.isTrue(!tenant.id().startsWith("unknown"), "no such tenant");
            this.tenant = tenant;
            this.journal = journal;
        }

        @Override
        public void close() {
            journal.add("closed " + tenant.id()
                    + (TransactionSynchronizationManager.getResourceMap().isEmpty() ? "" : " in a transaction"));
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Cache {
        @Inject
        ObjectProvider<Pool> pool;

        @Inject
        Journal journal;

        Pool own;

        @PostConstruct
        void load() {
            own = pool.getObject();
        }

        @PreDestroy
        void flush() {
            journal.add(pool.getObject() == own ? "flushed" : "flushed to another pool");
        }
    }

    @Service
    record Orders(Pool pool, Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("closed orders");
        }
    }

    private static final Wiring SHOP = Wiring.of(Disk.class, Pool.class, Cache.class, Orders.class, Database.class)
            .warmedAs(new Tenant("warm"));

    @Test
    void aScopeKeepsTheSetThatItHasUsedAndOthersGetANewOne() {
        SHOP.run(app -> {
            try (ServiceScope running = app.injector().detachedScope(Tenant.A)) {
                Pool old = running.get(Orders.class).pool();
                app.injector().evict(Tenant.A);
                assertThat(running.get(Cache.class).own).isSameAs(old);
                assertThat(app.as(Tenant.A, () -> app.get(Pool.class))).isNotSameAs(old);
                assertThat(app.log()).isEmpty();
            }
            assertThat(app.log()).containsExactly("closed orders", "flushed", "closed secret-a");
        });
    }

    @Test
    void theLeastRecentlyUsedGoesAndOneWarningNamesNoContents(CapturedOutput output) {
        SHOP.properties("autoinject.per-value-limit=2").runOnce(app -> {
            for (String id : List.of("secret-1", "secret-2", "secret-1", "secret-3", "secret-4")) {
                app.as(new Tenant(id), () -> app.get(Pool.class));
            }
            assertThat(app.log()).containsExactly("closed secret-2", "closed secret-1");
            assertThat(output.getAll())
                    .containsOnlyOnce("autoinject.per-value-limit")
                    .doesNotContain("secret");
        });
    }

    @Test
    void valuesWhoseCreationFailsEvictNobodyAndAreForgotten() {
        SHOP.properties("autoinject.per-value-limit=1").runOnce(app -> {
            app.as(Tenant.A, () -> app.get(Pool.class));
            Tenant unknown = new Tenant("unknown");
            WeakReference<Tenant> kept = new WeakReference<>(unknown);
            failAs(unknown, app);
            unknown = null;
            await().until(() -> {
                System.gc();
                return kept.get() == null;
            });
            assertThat(app.log()).isEmpty();
        });
    }

    private static void failAs(Tenant tenant, Wiring.App app) {
        assertThatThrownBy(() -> app.as(tenant, () -> app.get(Pool.class))).hasRootCauseMessage("no such tenant");
    }

    @Test
    void aSetIsDisposedOnlyAfterSomeoneElsesTransaction() {
        SHOP.runOnce(app -> {
            app.as(Tenant.A, () -> app.get(Pool.class));
            new TransactionTemplate(app.bean(PlatformTransactionManager.class)).executeWithoutResult(status -> {
                app.injector().evict(Tenant.A);
                app.journal().add("committing");
            });
            await().untilAsserted(() -> assertThat(app.log()).containsExactly("committing", "closed secret-a"));
        });
    }

    @Test
    void shutdownDisposesEverySetAfterItsUsersAndBeforeItsSingletons() {
        AtomicReference<Journal> journal = new AtomicReference<>();
        SHOP.runOnce(app -> {
            journal.set(app.journal());
            app.as(Tenant.A, () -> app.get(Pool.class));
            app.injector().detachedScope(Tenant.B).get(Orders.class);
            app.injector().evict(Tenant.B);
        });
        assertThat(journal.get().entries())
                .hasSize(4)
                .startsWith("closed orders")
                .contains("closed secret-a", "closed secret-b")
                .endsWith("closed disk");
    }

    @Test
    void aLimitBelowOneIsRefused() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AutoInjectAutoConfiguration.class))
                .withPropertyValues("autoinject.per-value-limit=0")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("whole numbers from 1 on"));
    }
}
