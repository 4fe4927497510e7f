package dev.autoinject.internal.scope;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jetbrains.lincheck.Lincheck;

/** Lincheck switches between two threads at their reads, writes and locks, and reports a schedule that fails or hangs. */
final class Interleavings {
    private static final int SCHEDULES = 300;

    private Interleavings() {}

    static void explore(Runnable scenario) {
        // Classes that are first initialised under Lincheck would count as part of the schedule.
        scenario.run();
        Lincheck.runConcurrentTest(SCHEDULES, () -> {
            // Lincheck instruments a class once a scenario creates it. A lock that it has missed would really block.
            new ReentrantLock().newCondition();
            scenario.run();
        });
    }

    static ScopeManager scopes(ReentrantLock singletonLock, int perValueLimit) {
        Singletons singletons = new Singletons(singletonLock);
        return new ScopeManager(null, () -> null, singletons, () -> singletons, perValueLimit);
    }

    /** Returns what each of two threads returned or threw. */
    static Object[] both(Supplier<Object> first, Supplier<Object> second) {
        Object[] results = new Object[2];
        Thread other = new Thread(() -> results[1] = outcomeOf(second));
        other.start();
        results[0] = outcomeOf(first);
        try {
            other.join();
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
        return results;
    }

    private static Object outcomeOf(Supplier<Object> work) {
        try {
            return work.get();
        } catch (RuntimeException failure) {
            return failure;
        }
    }

    private record Singletons(ReentrantLock lock) implements SingletonLock, SingletonWatch {
        @Override
        public Mark mark() {
            return Mark.NONE;
        }

        @Override
        public boolean singletonCreationStartedSince(Mark mark) {
            return false;
        }

        @Override
        public int holds() {
            return lock.getHoldCount();
        }

        @Override
        public boolean keepsWaiting(Thread other) {
            return false;
        }

        @Override
        public Object call(Supplier<Object> work) {
            return work.get();
        }
    }
}
