package dev.autoinject.internal.scope;

import static dev.autoinject.internal.scope.Interleavings.both;
import static dev.autoinject.internal.scope.Interleavings.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.autoinject.ScopeValue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Two threads that create, use and evict per-value singletons. In every schedule a scope sees one set, and each instance is
 * disposed exactly once, and not while a scope that used it is open.
 */
class ValueSetInterleavingsTest {
    private static final Logger LIMIT_WARNING = Logger.getLogger(ValueSets.class.getName());
    private static final Tenant A = new Tenant(1);
    private static final Tenant B = new Tenant(2);

    @ScopeValue
    record Tenant(int id) {}

    /** Lincheck would spend its schedules inside the logger. */
    @BeforeAll
    static void silenceTheLimitsWarning() {
        LIMIT_WARNING.setLevel(Level.OFF);
    }

    @Test
    void twoFirstUsesShareOneSet() {
        explore(() -> {
            App app = new App(2);
            Object[] results = both(() -> app.request(A), () -> app.request(A));
            assertSame(served(results[0]), served(results[1]));
            assertEquals(2, app.made.size());
            assertEquals(0, served(results[0]).disposals.get());
            app.evictAllAndCheck();
        });
    }

    @Test
    void anEvictionDuringTheFirstCreationLosesNoInstance() {
        explore(() -> {
            App app = new App(2);
            Object[] results = both(() -> app.request(A), () -> app.evict(A));
            Instance pool = served(results[0]);
            assertSame(A, results[1]);
            assertEquals(1, app.sets.size() + pool.disposals.get(), "it is either still listed, or disposed");
            app.evictAllAndCheck();
        });
    }

    @Test
    void anEvictionDuringAUseWaitsForThatScope() {
        explore(() -> {
            App app = new App(2);
            Instance old = app.request(A);
            Object[] results = both(() -> app.request(A), () -> {
                app.evict(A);
                return app.request(A);
            });
            served(results[0]);
            assertNotSame(old, served(results[1]));
            assertEquals(1, old.disposals.get());
            app.evictAllAndCheck();
        });
    }

    @Test
    void twoTasksOfOneScopeSeeOneSetAcrossAnEviction() {
        explore(() -> {
            App app = new App(2);
            Scope scope = app.open(A);
            Object[] results = both(() -> scope.instance(app.pool), () -> {
                app.evict(A);
                return scope.instance(app.cache);
            });
            assertSame(served(results[0]).set, served(results[1]).set);
            assertEquals(
                    0,
                    served(results[0]).disposals.get()
                            + served(results[1]).disposals.get());
            scope.release();
            app.evictAllAndCheck();
        });
    }

    @Test
    void theLimitEvictsASetThatIsInUseWithoutDisposingIt() {
        explore(() -> {
            App app = new App(1);
            app.request(A);
            Object[] results = both(() -> app.request(A), () -> app.request(B));
            assertEquals(1, app.sets.size());
            assertEquals(
                    1,
                    served(results[0]).disposals.get()
                            + served(results[1]).disposals.get());
            app.evictAllAndCheck();
        });
    }

    @Test
    void aFailedCreationLeavesNothingBehindAndTheRetryIsKept() {
        explore(() -> {
            App app = new App(2);
            app.failOnce.set(true);
            Object[] results = both(() -> app.request(A), () -> app.request(A));
            boolean firstFailed = results[0] instanceof Refused;
            assertInstanceOf(Refused.class, results[firstFailed ? 0 : 1]);
            Instance retried = served(results[firstFailed ? 1 : 0]);
            assertEquals(1, app.made.element().disposals.get(), "what the failed creation made is disposed at once");
            assertSame(retried, app.request(A));
            app.evictAllAndCheck();
        });
    }

    private static Instance served(Object result) {
        if (result instanceof RuntimeException failure) {
            throw failure;
        }
        return (Instance) result;
    }

    @SuppressWarnings("serial")
    private static final class Refused extends RuntimeException {}

    /** An application with two singletons per tenant. */
    private static final class App {
        final ScopeManager scopes;
        final ValueSets sets;
        final Key pool = new Key(this, 0);
        final Key cache = new Key(this, 1);
        final Queue<Instance> made = new ConcurrentLinkedQueue<>();
        final AtomicBoolean failOnce = new AtomicBoolean();

        /** Noted and not thrown, since a failure on the second thread would not reach the test. */
        final Queue<String> faults = new ConcurrentLinkedQueue<>();

        App(int limit) {
            scopes = Interleavings.scopes(new ReentrantLock(), limit);
            sets = scopes.valueSets(Tenant.class);
        }

        Scope open(Tenant tenant) {
            return scopes.open(ScopeValues.NONE.with(Tenant.class, tenant));
        }

        /** Uses both singletons in a scope of its own, and returns the pool. */
        Instance request(Tenant tenant) {
            Scope scope = open(tenant);
            try {
                Instance first = (Instance) scope.instance(pool);
                Instance second = (Instance) scope.instance(cache);
                if (first.set != second.set || !first.set.value().equals(tenant)) {
                    faults.add("a scope saw two sets, or another tenant's");
                }
                if (first.disposals.get() + second.disposals.get() > 0) {
                    faults.add("an instance was disposed while a scope that used it was open");
                }
                return first;
            } finally {
                scope.release();
            }
        }

        Tenant evict(Tenant tenant) {
            sets.evict(tenant);
            return tenant;
        }

        /** Evicts and does not shut down, since shutdown would also dispose a set whose holds were miscounted. */
        void evictAllAndCheck() {
            evict(A);
            evict(B);
            assertTrue(faults.isEmpty(), faults::toString);
            for (Instance instance : made) {
                assertEquals(1, instance.disposals.get());
            }
            assertEquals(0, sets.size());
            assertEquals(0, scopes.openCount());
        }
    }

    /** Uses the sets as {@code ServiceRuntime.createIn} does. */
    private static final class Key implements ScopedKey {
        private final App app;
        private final int slot;

        Key(App app, int slot) {
            this.app = app;
            this.slot = slot;
        }

        @Override
        public Object createIn(Scope scope) {
            ValueSet storing = app.sets.storedIn(scope);
            if (storing == null) {
                return app.sets.instance(app.sets.usedBy(scope, label()), this);
            }
            return storing.create(owner -> {
                Instance instance = new Instance(storing);
                app.made.add(instance);
                owner.own(instance);
                if (app.failOnce.getAndSet(false)) {
                    throw new Refused();
                }
                return instance;
            });
        }

        @Override
        public int slot() {
            return slot;
        }

        @Override
        public String label() {
            return "service";
        }

        @Override
        public RuntimeException cycle() {
            return new IllegalStateException("These services depend on nothing");
        }
    }

    private static final class Instance implements Disposal {
        final AtomicInteger disposals = new AtomicInteger();
        final ValueSet set;

        Instance(ValueSet set) {
            this.set = set;
        }

        @Override
        public String name() {
            return "service";
        }

        @Override
        public Object instance() {
            return this;
        }

        @Override
        public boolean awaits() {
            return false;
        }

        @Override
        public void run(Consumer<Throwable> failures) {
            disposals.incrementAndGet();
        }

        @Override
        public Reach reach() {
            return new Reach(Set.of(), false);
        }
    }
}
