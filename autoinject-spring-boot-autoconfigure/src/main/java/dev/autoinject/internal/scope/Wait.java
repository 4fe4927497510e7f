package dev.autoinject.internal.scope;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** One thread's wait for a {@link Claim}, and what it does when that lasts. */
final class Wait {
    private static final Log logger = LogFactory.getLog(Wait.class);
    private static final Duration LONG = Duration.ofSeconds(10);

    final Thread thread = Thread.currentThread();
    final Claim claim;
    final ScopeManager scopes;

    /** Only such a thread can run an errand, so only it is woken to look for one. */
    final boolean holdsSingletonLock;

    final Condition signal = WaitGraph.newCondition();

    private final String wanted;
    private final Backoff backoff = new Backoff();
    private final long started = System.nanoTime();
    private long nextCheck = started + backoff.nextNanos();
    private boolean logged;

    Wait(Claim claim, ScopeManager scopes, String wanted) {
        this.claim = claim;
        this.scopes = scopes;
        this.wanted = wanted;
        this.holdsSingletonLock = scopes.singletonLockHolds() > 0;
    }

    /** Blocks until it is signalled or a check is due, and returns whether one is. */
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
    boolean block() {
        try {
            if (signal.await(nextCheck - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return false;
            }
        } catch (InterruptedException interrupted) {
            thread.interrupt();
            throw new IllegalStateException("Interrupted while another thread was creating " + wanted, interrupted);
        }
        nextCheck = System.nanoTime() + backoff.nextNanos();
        return true;
    }

    /** Logs a long wait once, and gives up at the claim's limit. */
    void checkDuration() {
        Thread creator = claim.holder();
        Duration waited = Duration.ofNanos(System.nanoTime() - started);
        Duration limit = claim.limit();
        if (creator != null && limit != null && waited.compareTo(limit) >= 0) {
            IllegalStateException tooLong = new IllegalStateException(describe(creator, limit) + ", and gives up."
                    + " That thread may be waiting for this one. Fix: do not wait for other threads while a scoped service is"
                    + " created, or use the service once before you start them.");
            tooLong.addSuppressed(stackOf(creator));
            throw tooLong;
        }
        if (creator != null && !logged && waited.compareTo(LONG) >= 0) {
            logged = true;
            logger.warn(
                    describe(creator, LONG) + ", and goes on waiting. If that thread is waiting for this one, through a"
                            + " future or a latch, they are deadlocked.",
                    stackOf(creator));
        }
    }

    static boolean isLong(long startedNanos) {
        return System.nanoTime() - startedNanos >= LONG.toNanos();
    }

    static void logLongWaitForLock(@Nullable Thread holder) {
        logger.warn(
                "Thread '" + Thread.currentThread().getName() + "' has been waiting for " + LONG.toSeconds()
                        + " seconds while " + (holder == null ? "another thread" : "thread '" + holder.getName() + "'")
                        + " creates a singleton, and goes on waiting.",
                holder == null ? null : stackOf(holder));
    }

    /** Returns the exception for a deadlock that has been proved. */
    IllegalStateException deadlock(Thread creator, String whatItWaitsFor, String fix) {
        return new IllegalStateException("Thread '" + thread.getName() + "' needs " + wanted + ", which thread '"
                + creator.getName() + "' is creating. That thread waits for " + whatItWaitsFor + ". Fix: " + fix);
    }

    private String describe(Thread creator, Duration waited) {
        return "Thread '" + thread.getName() + "' has been waiting for " + waited.toSeconds()
                + " seconds while thread '" + creator.getName() + "' creates " + wanted;
    }

    private static Throwable stackOf(Thread creator) {
        Throwable where = new IllegalStateException("Where thread '" + creator.getName() + "' is now");
        where.setStackTrace(creator.getStackTrace());
        return where;
    }
}
