package dev.autoinject;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;

/**
 * A unit of work with its own instances of the {@link Lifetime#SCOPED scoped} services. It ends, and disposes what it
 * made, when it is closed and every task that it wrapped has run.
 */
public interface ServiceScope extends AutoCloseable {
    /**
     * Returns the service exposed as a type, from any thread. A scoped one is this scope's real instance.
     *
     * @throws WiringException if no single service matches
     * @throws IllegalStateException if the scope is closed
     */
    <T> T get(Class<T> type);

    /**
     * Returns a task that runs in this scope and keeps it alive until it has run, or has been garbage-collected.
     *
     * @throws IllegalStateException if the scope is closed
     */
    Runnable wrap(Runnable task);

    /** Like {@link #wrap(Runnable)}, for a task with a result. */
    <T> Callable<T> wrap(Callable<T> task);

    /**
     * Returns an executor whose tasks run in this scope, whichever thread submits them. Use it to add a stage to a future that another request may complete. Each task keeps the scope alive once it is submitted, but the executor itself does not: after the scope has ended, {@code execute} throws {@link IllegalStateException}.
     */
    default Executor executor(Executor executor) {
        Objects.requireNonNull(executor, "executor");
        return task -> executor.execute(wrap(task));
    }

    /**
     * Closes the scope and makes the one before it current again. It does nothing when called again, or on a scope that
     * the library opened, which ends with its request or task.
     *
     * @throws IllegalStateException if disposing services failed; it holds every failure as a suppressed exception
     */
    @Override
    void close();
}
