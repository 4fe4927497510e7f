package dev.autoinject.internal.scope;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Every wait of the library's for another thread's creation, in one graph, so that none can last for ever.
 *
 * <p>A thread that has a {@link Claim} may need a singleton while the thread that has Spring's singleton lock waits for that claim. So it does not queue for the lock. It leaves an errand, and the waiting thread makes the singleton for it, just as if there were one thread.
 */
public final class WaitGraph {
    private static final long POLL_MILLIS = 5;

    /** Lock queues are read without synchronisation, so one sighting proves nothing. */
    private static final int SIGHTINGS_OF_A_DEADLOCK = 20;

    /** Asking the JVM about other locks is slow, and most waits are over sooner. */
    private static final int POLLS_BETWEEN_INQUIRIES = 40;

    // Not a monitor, which would pin a virtual thread's carrier while it waits.
    private static final ReentrantLock LOCK = new ReentrantLock();
    private static final Condition CHANGED = LOCK.newCondition();
    private static final Map<Thread, Claim> AWAITED = new HashMap<>();
    private static final Map<Thread, Errand> ERRANDS = new HashMap<>();

    private WaitGraph() {}

    /** Work that needs the singleton lock. Whoever holds the errand's own claim is running it. */
    private static final class Errand extends Claim {
        final ReentrantLock singletonLock;
        final FutureTask<Object> work;

        Errand(ReentrantLock singletonLock, Supplier<Object> work) {
            this.singletonLock = singletonLock;
            this.work = new FutureTask<>(work::get);
        }
    }

    static void wake() {
        LOCK.lock();
        try {
            CHANGED.signalAll();
        } finally {
            LOCK.unlock();
        }
    }

    static void untilFree(Claim claim, ScopeManager scopes, Supplier<RuntimeException> cycle) {
        claim.awaited = true;
        for (Errand errand = awaitErrand(claim, scopes, cycle);
                errand != null;
                errand = awaitErrand(claim, scopes, cycle)) {
            errand.work.run();
            errand.release();
            wake();
        }
    }

    /** Waits until the claim is free, or until its holder is stuck on an errand that this thread can run. */
    private static @Nullable Errand awaitErrand(Claim claim, ScopeManager scopes, Supplier<RuntimeException> cycle) {
        Thread self = Thread.currentThread();
        LOCK.lock();
        try {
            AWAITED.put(self, claim);
            int sightings = 0;
            int polls = 0;
            Standstill standstill = new Standstill();
            for (Thread last = lastInLine(claim, self); last != null; last = lastInLine(claim, self)) {
                if (last.equals(self)) {
                    throw cycle.get();
                }
                Errand errand = ERRANDS.get(last);
                if (errand != null
                        && errand.singletonLock.isHeldByCurrentThread()
                        && !errand.work.isDone()
                        && errand.tryTake()) {
                    return errand;
                }
                sightings = scopes.keepsFromSingletonLock(last) ? sightings + 1 : 0;
                if (sightings == SIGHTINGS_OF_A_DEADLOCK) {
                    throw new IllegalStateException(
                            "Thread '" + self.getName() + "' is creating a singleton and needs a service that thread '"
                                    + last.getName()
                                    + "' is creating, which waits for Spring's singleton lock, as getBean does for a FactoryBean's product. Inject that bean into the service with @Inject, or create it at start-up.");
                }
                if (++polls % POLLS_BETWEEN_INQUIRIES == 0 && sightings == 0) {
                    requireNoLockHeldAgainst(last);
                }
                standstill.check(last, scopes.singletonLockHolds() > 0);
                CHANGED.await(POLL_MILLIS, TimeUnit.MILLISECONDS);
            }
            return null;
        } catch (InterruptedException interrupted) {
            self.interrupt();
            throw new IllegalStateException("Interrupted while another thread was creating a service", interrupted);
        } finally {
            AWAITED.remove(self);
            LOCK.unlock();
        }
    }

    private static void requireNoLockHeldAgainst(Thread creator) {
        String held;
        // Otherwise this very lock could be the answer.
        LOCK.unlock();
        try {
            held = ForeignLocks.heldAgainst(creator);
        } finally {
            LOCK.lock();
        }
        if (held != null) {
            throw new IllegalStateException(
                    "Thread '" + Thread.currentThread().getName() + "' needs a service that thread '"
                            + creator.getName() + "' is creating, which waits for a lock that the first one holds: "
                            + held
                            + ". Fix: use the service once before you take that lock, or do not take it while the service is created.");
        }
    }

    /** Follows who waits for whom, to the thread that all wait for; {@code null} if the claim is free. */
    private static @Nullable Thread lastInLine(Claim claim, Thread self) {
        Thread last = claim.holder();
        for (int steps = AWAITED.size() + ERRANDS.size(); last != null && !last.equals(self) && steps > 0; steps--) {
            Claim next = AWAITED.containsKey(last) ? AWAITED.get(last) : ERRANDS.get(last);
            Thread holder = next == null ? null : next.holder();
            if (holder == null) {
                break;
            }
            last = holder;
        }
        return last;
    }

    /**
     * Takes Spring's singleton lock and returns {@code null}; or returns the result of {@code work}, which the thread that has the lock has run in this one's place.
     */
    public static @Nullable Object lockOrHaveRun(ReentrantLock singletonLock, Supplier<Object> work) {
        if (singletonLock.tryLock()) {
            return null;
        }
        Errand errand = new Errand(singletonLock, work);
        boolean interrupted = false;
        LOCK.lock();
        try {
            ERRANDS.put(Thread.currentThread(), errand);
            CHANGED.signalAll();
            while (!errand.work.isDone()) {
                if (errand.holder() == null && singletonLock.tryLock()) {
                    return null;
                }
                try {
                    CHANGED.await(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (InterruptedException later) {
                    // Spring's own wait for the lock cannot be interrupted either.
                    interrupted = true;
                }
            }
        } finally {
            ERRANDS.remove(Thread.currentThread());
            LOCK.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        return resultOf(errand);
    }

    private static Object resultOf(Errand errand) {
        try {
            return errand.work.get();
        } catch (ExecutionException | InterruptedException failed) {
            ReflectionUtils.rethrowRuntimeException(Objects.requireNonNullElse(failed.getCause(), failed));
            throw new AssertionError(failed);
        }
    }
}
