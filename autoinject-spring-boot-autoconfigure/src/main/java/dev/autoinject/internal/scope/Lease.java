package dev.autoinject.internal.scope;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A hold that keeps a scope open for work that will run later, such as a queued task.
 *
 * <p>Executors drop tasks without a word, so nobody can be relied on to release the hold. It is therefore released by
 * whichever comes first: the work has run, someone calls {@link #abandon()}, or the lease is garbage-collected.
 */
public final class Lease {
    private static final long GRACE_SECONDS = 1;

    private final ScopeManager scopes;
    private final @Nullable Hold hold;
    private final Cleaner.@Nullable Cleanable cleanable;

    /** Holds the cleaner apart, so that its thread starts only when a scope is first carried to a task. */
    private static final class Dropped {
        static final Cleaner CLEANER = Cleaner.create();
    }

    /** The cleaning action. It must not refer to its lease, or the lease would never become unreachable. */
    private record Hold(Scope scope, AtomicBoolean taken) implements Runnable {
        boolean take() {
            return taken.compareAndSet(false, true);
        }

        @Override
        public void run() {
            if (take()) {
                scope.release();
            }
        }
    }

    /** The lease takes over one hold on {@code held}; without a scope, each run gets a fresh one. */
    Lease(ScopeManager scopes, @Nullable Scope held) {
        this.scopes = scopes;
        this.hold = held == null ? null : new Hold(held, new AtomicBoolean());
        this.cleanable = hold == null ? null : Dropped.CLEANER.register(this, hold);
    }

    /** Returns a lease that takes over the caller's hold on a scope. */
    public static Lease on(Scope held) {
        return new Lease(held.scopes(), held);
    }

    /** Returns a lease on the scope that a task started now inherits, else on one that is opened for it. */
    public static Lease onInheritedOrFresh(ScopeManager scopes) {
        Lease inherited = scopes.capture();
        return inherited.hold != null ? inherited : on(scopes.open());
    }

    /** Runs work in the scope without using the lease up. If the scope has ended, the work gets a fresh one. */
    public <T, X extends Throwable> @Nullable T visit(Work<T, X> work) throws X {
        boolean held;
        try {
            held = hold != null && hold.scope().tryHold();
        } finally {
            Reference.reachabilityFence(this);
        }
        return hold != null && held ? ScopeManager.runAndRelease(hold.scope(), work) : scopes.inFresh(work);
    }

    /**
     * Runs work in the scope and releases the hold. Running again succeeds only while something else holds the scope.
     */
    public <T, X extends Throwable> @Nullable T run(Work<T, X> work) throws X {
        if (hold == null) {
            return scopes.inFresh(work);
        }
        boolean held;
        try {
            held = hold.take() || hold.scope().tryHold();
            abandon();
        } finally {
            Reference.reachabilityFence(this);
        }
        if (!held) {
            throw ScopeUnavailableException.closed("a wrapped task again");
        }
        return ScopeManager.runAndRelease(hold.scope(), work);
    }

    /** Releases the hold, unless the task has started. */
    public void abandon() {
        if (cleanable != null) {
            cleanable.clean();
        }
    }

    /** Releases the hold after a short grace, unless that has happened by then. */
    public void abandonSoon() {
        Hold pending = hold;
        if (pending == null) {
            return;
        }
        // The timer's thread is shared by the whole JVM, so disposal must not run on it.
        Executor ifStillHeld = release -> {
            if (!pending.taken().get()) {
                ForkJoinPool.commonPool().execute(release);
            }
        };
        CompletableFuture.delayedExecutor(GRACE_SECONDS, TimeUnit.SECONDS, ifStillHeld)
                .execute(this::abandon);
    }

    /** Hands a task that runs in the scope to an executor, and releases the hold if that rejects it. */
    public void submit(Runnable task, Executor executor) {
        try {
            executor.execute(wrap(task));
        } catch (RuntimeException | Error rejected) {
            abandon();
            throw rejected;
        }
    }

    public Runnable wrap(Runnable task) {
        return CarriedTask.of(this, task, false);
    }
}
