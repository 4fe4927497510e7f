package dev.autoinject.internal.scope;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every wait of the library's for another thread, kept in one graph so that a deadlock is seen.
 *
 * <p><b>The problem.</b> A scope has one instance of each service, so a second thread that needs it waits for the first.
 * Meanwhile the first runs the application's constructors, which may need anything. Three deadlocks can follow:
 *
 * <ol>
 *   <li>Two threads each hold a {@link Claim} and need the other's. That is a cycle among the services.
 *   <li>Thread A holds a claim and needs a lazy singleton. Thread B holds Spring's singleton lock and needs A's service.
 *       Nothing is wrong with this application: on one thread it would work.
 *   <li>The claim's holder waits for a monitor, a lock or a future of the application's, which the waiter holds up.
 * </ol>
 *
 * <p><b>The approach.</b> Before it blocks, a thread enters its wait here and follows the line of who waits for whom. If
 * the line leads back to itself, it throws (1). A thread that is creating something never simply blocks on Spring's lock.
 * It leaves an {@link Errand}, and if the lock's holder ends up waiting for it, that holder makes the singleton on its
 * behalf (2). Nobody tells us when a thread blocks on some other lock, so a waiter wakes up about once a second and has
 * {@link ForeignLocks} follow the line through those too (3). A cycle through a future cannot be proved, and looks just
 * like slow work. So a long wait is logged and goes on. Only the wait for a scoped instance has a limit, since no request
 * is worth more than a minute.
 *
 * <p><b>Invariants.</b>
 *
 * <ul>
 *   <li>No application code runs while {@link #LOCK} is held.
 *   <li>A wait is entered and its line is followed in one step under that lock, so the last thread to join a cycle of
 *       claims always sees it.
 *   <li>An errand is run once, by a thread that holds the singleton lock and that waits for the errand's thread anyway.
 * </ul>
 */
public final class WaitGraph {
    /** Not a monitor, which would pin a virtual thread's carrier while it waits. */
    private static final ReentrantLock LOCK = new ReentrantLock();

    // By thread id, which is how the JVM names a lock's owner. LOCK guards them.
    private static final Map<Long, Wait> WAITS = new LinkedHashMap<>();
    private static final Map<Long, Errand> ERRANDS = new LinkedHashMap<>();

    private WaitGraph() {}

    static Condition newCondition() {
        return LOCK.newCondition();
    }

    /** Returns once this thread has the claim. */
    static void take(Wait wait, Supplier<RuntimeException> cycle) {
        wait.claim.awaited = true;
        while (!wait.claim.tryTake()) {
            Errand errand = awaitReleaseOrErrand(wait, cycle);
            if (errand != null) {
                run(errand);
            }
        }
    }

    private static void run(Errand errand) {
        errand.run();
        LOCK.lock();
        try {
            errand.signal.signal();
        } finally {
            LOCK.unlock();
        }
    }

    private static @Nullable Errand awaitReleaseOrErrand(Wait wait, Supplier<RuntimeException> cycle) {
        LOCK.lock();
        try {
            WAITS.put(wait.thread.getId(), wait);
            // Their lines may now reach further, to an errand.
            signalLockHolders();
            for (Thread last = lastInLine(wait); last != null; last = lastInLine(wait)) {
                if (last.equals(wait.thread)) {
                    throw cycle.get();
                }
                Errand errand = ERRANDS.get(last.getId());
                if (errand != null && errand.tryTake()) {
                    return errand;
                }
                if (wait.block()) {
                    outsideLock(() -> {
                        ForeignLocks.requireNoDeadlock(wait);
                        wait.checkDuration();
                    });
                }
            }
            return null;
        } finally {
            WAITS.remove(wait.thread.getId());
            LOCK.unlock();
        }
    }

    /** Asking the JVM and logging are slow, and the JVM could name this very lock as the one that a thread waits for. */
    private static void outsideLock(Runnable check) {
        LOCK.unlock();
        try {
            check.run();
        } finally {
            LOCK.lock();
        }
    }

    static void released(Claim claim) {
        LOCK.lock();
        try {
            for (Wait wait : WAITS.values()) {
                if (wait.claim.equals(claim)) {
                    wait.signal.signal();
                }
            }
        } finally {
            LOCK.unlock();
        }
    }

    private static void signalLockHolders() {
        for (Wait wait : WAITS.values()) {
            if (wait.holdsSingletonLock) {
                wait.signal.signal();
            }
        }
    }

    /**
     * Follows claims and errands to the thread that all the others in the line wait for. That is the waiter's own thread if
     * they form a cycle, and {@code null} if the claim is free.
     */
    static @Nullable Thread lastInLine(Wait wait) {
        LOCK.lock();
        try {
            Thread last = wait.claim.holder();
            for (int steps = WAITS.size() + ERRANDS.size();
                    last != null && !last.equals(wait.thread) && steps > 0;
                    steps--) {
                Thread next = awaitedBy(last.getId());
                if (next == null) {
                    break;
                }
                last = next;
            }
            return last;
        } finally {
            LOCK.unlock();
        }
    }

    /** Returns the thread that holds the claim that a thread waits for, or that runs its errand. */
    static @Nullable Thread awaitedBy(long thread) {
        LOCK.lock();
        try {
            Wait wait = WAITS.get(thread);
            Errand errand = ERRANDS.get(thread);
            return wait != null ? wait.claim.holder() : errand != null ? errand.runner() : null;
        } finally {
            LOCK.unlock();
        }
    }

    /** Returns the holder of the singleton lock that a thread with an errand needs, unless that holder is about to run it. */
    static @Nullable Thread keepsFromErrand(long thread) {
        LOCK.lock();
        try {
            Errand errand = ERRANDS.get(thread);
            Thread holder = errand == null || errand.isTaken() ? null : errand.lockHolder.get();
            Wait holders = holder == null ? null : WAITS.get(holder.getId());
            Thread last = holders == null ? null : lastInLine(holders);
            return last != null && last.getId() == thread ? null : holder;
        } finally {
            LOCK.unlock();
        }
    }

    /**
     * Takes Spring's singleton lock and returns {@code null}. Or, if the lock's holder has run {@code work} in this thread's
     * place, returns its result without the lock.
     */
    public static @Nullable Object lockOrHaveRun(
            ReentrantLock singletonLock, Supplier<@Nullable Thread> lockHolder, Supplier<Object> work) {
        if (singletonLock.tryLock()) {
            return null;
        }
        Errand errand = new Errand(singletonLock, lockHolder, work);
        boolean interrupted = false;
        boolean logged = false;
        long started = System.nanoTime();
        Backoff backoff = new Backoff();
        LOCK.lock();
        try {
            ERRANDS.put(Thread.currentThread().getId(), errand);
            signalLockHolders();
            while (!errand.isDone()) {
                if (!errand.isTaken() && singletonLock.tryLock()) {
                    return null;
                }
                if (!logged && Wait.isLong(started)) {
                    logged = true;
                    outsideLock(() -> Wait.logLongWaitForLock(lockHolder.get()));
                    continue;
                }
                try {
                    // Spring also holds its lock where it calls no hook. So the first in line looks often, for all.
                    long pause = errand.equals(firstInLineFor(singletonLock)) ? Backoff.SHORTEST : backoff.nextNanos();
                    errand.signal.await(pause, TimeUnit.NANOSECONDS);
                } catch (InterruptedException later) {
                    // Spring's own wait for the lock cannot be interrupted either.
                    interrupted = true;
                }
            }
        } finally {
            ERRANDS.remove(Thread.currentThread().getId());
            LOCK.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        return errand.result();
    }

    /** Wakes the thread that has waited longest for a singleton lock. That thread wakes the next when it is done. */
    public static void released(ReentrantLock singletonLock) {
        if (singletonLock.isHeldByCurrentThread()) {
            return;
        }
        LOCK.lock();
        try {
            Errand first = firstInLineFor(singletonLock);
            if (first != null) {
                first.signal.signal();
            }
        } finally {
            LOCK.unlock();
        }
    }

    private static @Nullable Errand firstInLineFor(ReentrantLock singletonLock) {
        for (Errand errand : ERRANDS.values()) {
            if (errand.singletonLock.equals(singletonLock) && !errand.isTaken()) {
                return errand;
            }
        }
        return null;
    }
}
