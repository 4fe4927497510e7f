package dev.autoinject;

import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Runs items concurrently, each in a scope of its own.
 *
 * @param <I> the type of the items
 * @param <R> the type of their results
 */
public interface ScopedWorker<I, R> extends AutoCloseable {
    /** The most items that may be unfinished, and the most results kept unread for {@link #results()}. */
    int MAX_BACKLOG = 10_000;

    /**
     * Queues an item. The future completes once the item's scope has closed; a failure fails this future only.
     *
     * @throws java.util.concurrent.RejectedExecutionException if the backlog is full, the executor refuses the item or
     *     the worker is closed
     */
    CompletableFuture<R> submit(I item);

    /**
     * Returns the results as they complete, each once, leaving out items that failed or were cancelled. The stream
     * blocks while items are unfinished, and ends when none is. It throws {@link IllegalStateException}, once, if more
     * than {@link #MAX_BACKLOG} results went unread, since the oldest were then given to their futures only.
     */
    Stream<R> results();

    /** Cancels the items that have not started and refuses new ones. Running items finish. */
    @Override
    void close();
}
