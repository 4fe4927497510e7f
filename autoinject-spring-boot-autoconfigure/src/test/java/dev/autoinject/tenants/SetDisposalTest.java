package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.ObjectProvider;

class SetDisposalTest {
    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool implements AutoCloseable {
        private final Tenant tenant;
        private final Journal journal;
        private volatile boolean closed;

        Pool(Tenant tenant, Journal journal) {
            this.tenant = tenant;
            this.journal = journal;
            journal.add("opened " + tenant.id());
        }

        void write() {
            journal.add((closed ? "wrote to closed " : "wrote to ") + tenant.id());
        }

        @Override
        public void close() {
            closed = true;
            journal.add("closed " + tenant.id());
        }
    }

    static class Writer {
        @Inject
        Pool pool;

        @InScope
        public void write() {
            pool.write();
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Buffer {
        @Inject
        Pool pool;

        @Inject
        Writer writer;

        @PreDestroy
        void flush() {
            writer.write();
        }
    }

    @Test
    void aCallbackThatCallsAnInScopeMethodDoesNotBringTheValueBack() {
        Wiring.of(Pool.class, Writer.class, Buffer.class).runOnce(app -> {
            app.as(Tenant.A, () -> app.get(Buffer.class));
            app.injector().evict(Tenant.A);
            assertThat(app.log()).containsExactly("opened a", "wrote to a", "closed a");
        });
    }

    @Test
    void oneValuePastTheLimitEvictsOneValue() {
        Wiring.of(Pool.class, Writer.class, Buffer.class)
                .properties("autoinject.per-value-limit=20")
                .runOnce(app -> {
                    for (int i = 0; i <= 20; i++) {
                        app.as(new Tenant("t" + i), () -> app.get(Buffer.class));
                    }
                    assertThat(app.log().stream()
                                    .filter(each -> each.startsWith("closed"))
                                    .count())
                            .isEqualTo(1);
                });
    }

    @Service
    record UnitOfWork(Pool pool) implements AutoCloseable {
        @Override
        public void close() {
            pool.write();
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class UsesScoped {
        @Inject
        Pool pool;

        @Inject
        ObjectProvider<UnitOfWork> work;

        @PreDestroy
        void flush() {
            work.getObject();
        }
    }

    @Test
    void aScopedServiceThatACallbackUsedIsDisposedBeforeItsPool() {
        Wiring.of(Pool.class, UnitOfWork.class, UsesScoped.class).runOnce(app -> {
            app.as(Tenant.A, () -> app.get(UsesScoped.class));
            app.injector().evict(Tenant.A);
            assertThat(app.log()).containsExactly("opened a", "wrote to a", "closed a");
        });
    }

    /** Keeps its tasks until the test runs them. */
    static class Tasks {
        final List<Runnable> queued = new ArrayList<>();

        @Inject
        Injector injector;

        void start(Runnable task) {
            injector.propagating(queued::add).execute(task);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record FlushesLater(Pool own, ObjectProvider<Pool> pool, Tasks tasks) implements AutoCloseable {
        @Override
        public void close() {
            tasks.start(() -> pool.getObject().write());
        }
    }

    @Test
    void aCallbacksTaskDoesNotBringTheValueBack() {
        Wiring.of(Pool.class, Tasks.class, FlushesLater.class).runOnce(app -> {
            app.as(Tenant.A, () -> app.get(FlushesLater.class));
            app.injector().evict(Tenant.A);
            assertThat(catchThrowable(() -> app.bean(Tasks.class).queued.forEach(Runnable::run)))
                    .hasMessageContaining("has been evicted");
            assertThat(app.log()).containsOnlyOnce("opened a");
        });
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record InChild(ObjectProvider<Pool> pool) implements AutoCloseable {
        @Override
        public void close() {
            pool.getObject().write();
        }
    }

    @Test
    void aChildContextsCallbackDoesNotBringTheParentsValueBack() {
        Wiring.of(Pool.class)
                .runOnce(parent -> Wiring.of(InChild.class)
                        .with(runner -> runner.withParent(parent.context().getSourceApplicationContext()))
                        .runOnce(child -> {
                            child.as(
                                    Tenant.A,
                                    () -> child.get(InChild.class).pool().getObject());
                            child.injector().evict(Tenant.A);
                            assertThat(parent.log()).containsExactly("opened a", "wrote to a", "closed a");
                        }));
    }

    @Service
    record Orders(Evicted evicted, Pool pool) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Evicted(Injector injector, Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("flush " + catchThrowable(() -> injector.get(Orders.class)));
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Asks(Pool own, ObjectProvider<Pool> pool, Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("flush " + catchThrowable(() -> pool.getObject().write()));
        }
    }

    @Test
    void atShutdownACallbackCanStillReachItsOwnSet() {
        AtomicReference<Journal> journal = new AtomicReference<>();
        Wiring.of(Pool.class, Asks.class).runOnce(app -> {
            app.as(Tenant.A, () -> app.get(Asks.class));
            journal.set(app.journal());
        });
        assertThat(journal.get().entries()).containsExactly("opened a", "wrote to a", "flush null", "closed a");
    }

    @Test
    @Timeout(100)
    void theDefaultLimitIsPassedWithoutEvictingEveryone() {
        Wiring.of(Pool.class, Writer.class, Buffer.class).runOnce(app -> {
            for (int i = 0; i <= 10_000; i++) {
                app.as(new Tenant("t" + i), () -> app.get(Buffer.class));
            }
            assertThat(app.log().stream()
                            .filter(each -> each.startsWith("closed"))
                            .count())
                    .isEqualTo(1);
        });
    }

    @Test
    @Timeout(60)
    void underLoadEachPoolIsClosedOnceAndNeverUnderItsUser() {
        AtomicReference<Journal> journal = new AtomicReference<>();
        Wiring.of(Pool.class, UnitOfWork.class)
                .properties("autoinject.per-value-limit=2")
                .runOnce(app -> {
                    journal.set(app.journal());
                    List<CompletableFuture<Void>> all = new ArrayList<>();
                    for (int t = 0; t < 4; t++) {
                        all.add(CompletableFuture.runAsync(
                                () -> {
                                    for (int i = 0; i < 5000; i++) {
                                        Tenant tenant = new Tenant("t" + i % 5);
                                        app.as(tenant, () -> app.get(UnitOfWork.class));
                                        if (i % 7 == 0) {
                                            app.injector().evict(tenant);
                                        }
                                    }
                                },
                                task -> new Thread(task).start()));
                    }
                    all.forEach(CompletableFuture::join);
                });
        List<String> log = journal.get().entries();
        assertThat(log.stream()
                        .filter(each -> each.startsWith("wrote to closed"))
                        .count())
                .isZero();
        assertThat(log.stream().filter(each -> each.startsWith("closed")).count())
                .isEqualTo(
                        log.stream().filter(each -> each.startsWith("opened")).count());
    }
}
