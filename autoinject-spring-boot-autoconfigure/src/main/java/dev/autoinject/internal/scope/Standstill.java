package dev.autoinject.internal.scope;

import java.util.concurrent.TimeUnit;

/**
 * The last resort against a deadlock that cannot be seen, since it runs through a future or a third thread: the thread that
 * is waited for does nothing but wait itself. One that computes, or reads from a socket, may take as long as it likes.
 */
final class Standstill {
    /** For a waiter that holds up every other singleton, or a creator that is stuck at a monitor. */
    private static final long SHORT_SECONDS = 10;

    private static final long LONG_SECONDS = 60;

    private long lastSeenWorking = System.nanoTime();

    /** Throws once the creator has stood still for too long. */
    void check(Thread creator, boolean makingSingleton) {
        Thread.State state = creator.getState();
        if (state == Thread.State.RUNNABLE) {
            lastSeenWorking = System.nanoTime();
            return;
        }
        long limit = makingSingleton || state == Thread.State.BLOCKED ? SHORT_SECONDS : LONG_SECONDS;
        if (TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - lastSeenWorking) >= limit) {
            IllegalStateException stuck = new IllegalStateException(
                    "Thread '" + Thread.currentThread().getName()
                            + "' needs a service that thread '" + creator.getName()
                            + "' is creating, and that thread has been waiting for "
                            + limit
                            + " seconds, perhaps for this one. Fix: do not wait for other threads while a service is created, or use the service once before you start them.");
            Throwable where = new IllegalStateException("Where '" + creator.getName() + "' waits");
            where.setStackTrace(creator.getStackTrace());
            stuck.addSuppressed(where);
            throw stuck;
        }
    }
}
