package dev.autoinject.internal.scope;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A task together with the {@link Lease} that carries a scope to it. The wrapper is a {@code Future}, or {@code
 * Comparable}, if the task is, since executors' queues and rejection handlers look for both.
 */
public class CarriedTask implements Runnable {
    final Lease lease;
    final Runnable task;
    private final boolean shared;

    private CarriedTask(Lease lease, Runnable task, boolean shared) {
        this.lease = lease;
        this.task = task;
        this.shared = shared;
    }

    /**
     * Wraps a task. Running the task releases the lease, unless it is {@code shared} with an {@code @Async} call that
     * releases it itself.
     */
    public static Runnable of(Lease lease, Runnable task, boolean shared) {
        if (task instanceof Future<?> future) {
            return task instanceof Comparable
                    ? new OfComparableFuture(lease, task, future, shared)
                    : new OfFuture(lease, task, future, shared);
        }
        return task instanceof Comparable
                ? new OfComparable(lease, task, shared)
                : new CarriedTask(lease, task, shared);
    }

    /** Lets go of the scope, for a task that will never run. */
    public void abandon() {
        lease.abandon();
    }

    @Override
    public void run() {
        Work<Object, RuntimeException> work = () -> {
            task.run();
            return null;
        };
        if (shared) {
            lease.visit(work);
        } else {
            lease.run(work);
        }
    }

    @Override
    public String toString() {
        return task.toString();
    }

    @SuppressWarnings("unchecked")
    int compareTask(Object other) {
        return ((Comparable<Object>) task).compareTo(other instanceof CarriedTask carried ? carried.task : other);
    }

    @SuppressWarnings("ComparableType") // It compares with whatever its task does.
    private static final class OfComparable extends CarriedTask implements Comparable<Object> {
        OfComparable(Lease lease, Runnable task, boolean shared) {
            super(lease, task, shared);
        }

        @Override
        public int compareTo(Object other) {
            return compareTask(other);
        }
    }

    private static class OfFuture extends CarriedTask implements RunnableFuture<Object> {
        private final Future<?> future;

        OfFuture(Lease lease, Runnable task, Future<?> future, boolean shared) {
            super(lease, task, shared);
            this.future = future;
        }

        @Override
        public void run() {
            if (isCancelled()) {
                task.run(); // It does no work, and its scope may be gone.
            } else {
                super.run();
            }
        }

        @Override
        public boolean cancel(boolean interrupt) {
            return future.cancel(interrupt) && isCancelled();
        }

        /** A pool that purges its queue drops the task on this answer, so this is the last chance to let go. */
        @Override
        public boolean isCancelled() {
            boolean cancelled = future.isCancelled();
            if (cancelled) {
                abandon();
            }
            return cancelled;
        }

        @Override
        public boolean isDone() {
            return future.isDone();
        }

        @Override
        public Object get() throws InterruptedException, ExecutionException {
            return future.get();
        }

        @Override
        public Object get(long timeout, TimeUnit unit)
                throws InterruptedException, ExecutionException, TimeoutException {
            return future.get(timeout, unit);
        }
    }

    @SuppressWarnings("ComparableType")
    private static final class OfComparableFuture extends OfFuture implements Comparable<Object> {
        OfComparableFuture(Lease lease, Runnable task, Future<?> future, boolean shared) {
            super(lease, task, future, shared);
        }

        @Override
        public int compareTo(Object other) {
            return compareTask(other);
        }
    }
}
