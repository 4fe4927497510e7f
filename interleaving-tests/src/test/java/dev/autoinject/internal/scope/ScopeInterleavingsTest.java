package dev.autoinject.internal.scope;

import static dev.autoinject.internal.scope.Interleavings.both;
import static dev.autoinject.internal.scope.Interleavings.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Two threads that create instances in one scope, or end it. */
class ScopeInterleavingsTest {
    @Test
    void twoFirstUsesMakeOneInstance() {
        explore(() -> {
            Scope scope = open();
            Key key = new Key(0, in -> new Object());
            Object[] results = both(() -> scope.instance(key), () -> scope.instance(key));
            assertSame(results[0], results[1]);
            assertEquals(1, key.made.get());
        });
    }

    @Test
    void aCycleAcrossThreadsIsAnErrorAndNoDeadlock() {
        explore(() -> {
            Scope scope = open();
            Key[] keys = new Key[2];
            keys[0] = new Key(0, in -> in.instance(keys[1]));
            keys[1] = new Key(1, in -> in.instance(keys[0]));
            Object[] results = both(() -> scope.instance(keys[0]), () -> scope.instance(keys[1]));
            assertTrue(results[0] instanceof Cycle && results[1] instanceof Cycle);
        });
    }

    @Test
    void aCreatorGetsItsSingletonWhileTheLocksHolderWaitsForIt() {
        explore(() -> {
            ReentrantLock singletonLock = new ReentrantLock();
            Scope scope = open(singletonLock);
            Key key = new Key(0, in -> {
                Object made = WaitGraph.lockOrHaveRun(singletonLock, () -> null, () -> "singleton");
                if (made != null) {
                    return made;
                }
                singletonLock.unlock();
                return "singleton";
            });
            Object[] results = both(() -> scope.instance(key), () -> {
                singletonLock.lock();
                try {
                    return scope.instance(key);
                } finally {
                    singletonLock.unlock();
                }
            });
            assertEquals("singleton", results[0]);
            assertEquals("singleton", results[1]);
            assertEquals(1, key.made.get());
        });
    }

    @Test
    void anInstanceMadeWhileItsScopeEndsIsDisposedOnce() {
        explore(() -> {
            Scope scope = open();
            Counted disposal = new Counted();
            Key key = new Key(0, in -> {
                in.own(disposal);
                return disposal;
            });
            both(() -> scope.instance(key), () -> {
                scope.release();
                return "released";
            });
            assertEquals(key.made.get(), disposal.runs.get());
        });
    }

    private static Scope open() {
        return open(new ReentrantLock());
    }

    private static Scope open(ReentrantLock singletonLock) {
        return Interleavings.scopes(singletonLock, 1).open();
    }

    @SuppressWarnings("serial")
    private static final class Cycle extends RuntimeException {}

    private static final class Key implements ScopedKey {
        final AtomicInteger made = new AtomicInteger();
        private final int slot;
        private final Function<Scope, Object> factory;

        Key(int slot, Function<Scope, Object> factory) {
            this.slot = slot;
            this.factory = factory;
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
        public Object createIn(Scope scope) {
            made.incrementAndGet();
            return factory.apply(scope);
        }

        @Override
        public RuntimeException cycle() {
            return new Cycle();
        }
    }

    private static final class Counted implements Disposal {
        final AtomicInteger runs = new AtomicInteger();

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
            runs.incrementAndGet();
        }

        @Override
        public Reach reach() {
            return new Reach(Set.of(), false);
        }
    }
}
