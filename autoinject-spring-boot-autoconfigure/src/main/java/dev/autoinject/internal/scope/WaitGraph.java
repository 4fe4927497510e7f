package dev.autoinject.internal.scope;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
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
    private static final ReentrantLock LOCK = new ReentrantLock();

    // By thread id, which is how the JVM names a lock's owner. They change only under LOCK.
    private static final Map<Long, Wait> WAITS = new ConcurrentHashMap<>();
    private static final Map<Long, Errand> ERRANDS = new ConcurrentHashMap<>();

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
                errand.run();
            }
        }
    }

    private static @Nullable Errand awaitReleaseOrErrand(Wait wait, Supplier<RuntimeException> cycle) {
        LOCK.lock();
        try {
            WAITS.put(wait.thread.getId(), wait);
            // Their lines may now reach further, to an errand.
            signal(other -> other.holdsSingletonLock);
            for (Thread last = lastInLine(wait); last != null; last = lastInLine(wait)) {
                if (last.equals(wait.thread)) {
                    throw cycle.get();
                }
                Errand errand = ERRANDS.get(last.getId());
                if (errand != null && errand.tryTake()) {
                    return errand;
                }
                if (wait.block()) {
                    checkOutsideLock(wait);
                }
            }
            return null;
        } finally {
            WAITS.remove(wait.thread.getId());
            LOCK.unlock();
        }
    }

    /** Asking the JVM and logging are slow, and the JVM could name this very lock as the one that a thread waits for. */
    private static void checkOutsideLock(Wait wait) {
        LOCK.unlock();
        try {
            ForeignLocks.requireNoDeadlock(wait);
            wait.checkDuration();
        } finally {
            LOCK.lock();
        }
    }

    static void released(Claim claim) {
        LOCK.lock();
        try {
            signal(wait -> wait.claim.equals(claim));
        } finally {
            LOCK.unlock();
        }
    }

    private static void signal(Predicate<Wait> concerned) {
        WAITS.values().stream().filter(concerned).forEach(wait -> wait.signal.signal());
    }

    /**
     * Follows claims and errands to the thread that all the others in the line wait for. That is the waiter's own thread if
     * they form a cycle, and {@code null} if the claim is free.
     */
    static @Nullable Thread lastInLine(Wait wait) {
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
    }

    /** Returns the thread that holds the claim that a thread waits for, or that runs its errand. */
    static @Nullable Thread awaitedBy(long thread) {
        Wait wait = WAITS.get(thread);
        if (wait != null) {
            return wait.claim.holder();
        }
        Errand errand = ERRANDS.get(thread);
        return errand == null ? null : errand.runner();
    }

    static boolean hasErrand(long thread) {
        return ERRANDS.containsKey(thread);
    }

    /** Returns whether the holder of the singleton lock waits for a thread, and so is about to run that thread's errand. */
    static boolean willRunErrandOf(long thread, long lockHolder) {
        Wait wait = WAITS.get(lockHolder);
        Thread last = wait == null ? null : lastInLine(wait);
        return last != null && last.getId() == thread;
    }

    /**
     * Takes Spring's singleton lock and returns {@code null}. Or, if the lock's holder has run {@code work} in this thread's
     * place, returns its result without the lock.
     */
    public static @Nullable Object lockOrHaveRun(ReentrantLock singletonLock, Supplier<Object> work) {
        if (singletonLock.tryLock()) {
            return null;
        }
        Errand errand = new Errand(singletonLock, work);
        long self = Thread.currentThread().getId();
        changeErrands(() -> ERRANDS.put(self, errand));
        try {
            return lockUnlessTaken(errand) ? null : errand.result();
        } finally {
            changeErrands(() -> ERRANDS.remove(self));
        }
    }

    private static void changeErrands(Runnable change) {
        LOCK.lock();
        try {
            change.run();
            signal(wait -> wait.holdsSingletonLock);
        } finally {
            LOCK.unlock();
        }
    }

    /** A thread cannot block on two things at once. The lock is by far the likelier to come, so the errand is polled. */
    private static boolean lockUnlessTaken(Errand errand) {
        boolean interrupted = false;
        boolean locked = false;
        Backoff backoff = new Backoff();
        while (!locked && !errand.isTaken()) {
            try {
                locked = errand.singletonLock.tryLock(backoff.nextNanos(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException later) {
                // Spring's own wait for the lock cannot be interrupted either.
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (locked && errand.isTaken()) {
            errand.singletonLock.unlock();
            return false;
        }
        return locked;
    }
}
