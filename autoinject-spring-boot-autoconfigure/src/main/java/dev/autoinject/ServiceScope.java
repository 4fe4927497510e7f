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
     * Gives this scope a {@link ScopeValue scope value}. Giving an equal one again does nothing. To replace a value, open a
     * nested scope with {@link Injector#openScope(Object...)}.
     *
     * @throws IllegalArgumentException if it is {@code null} or of no scope value type
     * @throws IllegalStateException if the scope is closed; if it has or inherited another value of that type; if a service
     *     in it was made with an optional point of that type left empty; or if the value
     *     {@link ScopeValue#selectsDatabase() selects the database} and a connection is bound to this thread
     */
    default void put(Object value) {
        throw new UnsupportedOperationException(getClass().getName() + " does not implement put(value).");
    }

    /**
     * Makes this scope current on this thread, and keeps it from ending until the entry is closed.
     *
     * @throws IllegalStateException if the scope has ended
     */
    default Entry enter() {
        throw new UnsupportedOperationException(getClass().getName() + " does not implement enter().");
    }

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

    /** One stay of a thread in a scope; see {@link #enter()}. */
    interface Entry extends AutoCloseable {
        /**
         * Makes the scope before this entry current again, and closes the scopes and entries that were left open inside. If
         * nothing else holds the scope it ends here, and failures of its disposal are logged. Closing again does nothing.
         *
         * @throws IllegalStateException if this is not the thread that entered
         */
        @Override
        void close();
    }
}
