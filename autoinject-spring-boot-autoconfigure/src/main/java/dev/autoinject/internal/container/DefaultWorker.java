package dev.autoinject.internal.container;

import dev.autoinject.ScopedWorker;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ScopeValues;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs items on an executor, each in a fresh scope. */
@SuppressWarnings("CollectionUndefinedEquality") // The futures are meant to be compared by identity.
final class DefaultWorker<I, R> implements ScopedWorker<I, R> {
    private final ScopeManager scopes;
    private final Executor executor;
    private final Function<I, R> work;
    private final Set<CompletableFuture<R>> waiting = ConcurrentHashMap.newKeySet();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Deque<CompletableFuture<R>> unread = new ArrayDeque<>();
    private int unfinished;
    private long dropped;
    private boolean closed;

    DefaultWorker(ScopeManager scopes, Executor executor, Function<I, R> work) {
        this.scopes = scopes;
        this.executor = executor;
        this.work = work;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public CompletableFuture<R> submit(I item) {
        ScopeValues values = scopes.inheritableValues();
        CompletableFuture<R> future = admit();
        future.whenComplete((result, failure) -> finished(future));
        // Otherwise the executor would keep the submitter's scope alive for an item that never uses it.
        ScopeEntry entry = CurrentScope.hide(scopes);
        try {
            executor.execute(() -> run(item, values, future));
        } catch (RuntimeException | Error refused) {
            future.completeExceptionally(refused);
            throw refused;
        } finally {
            entry.close();
        }
        return future;
    }

    private CompletableFuture<R> admit() {
        lock.lock();
        try {
            if (closed || unfinished >= MAX_BACKLOG) {
                throw new RejectedExecutionException(
                        closed
                                ? "The worker is closed."
                                : "The worker has " + MAX_BACKLOG
                                        + " unfinished items; wait for some of their futures before submitting more.");
            }
            unfinished++;
            CompletableFuture<R> future = new CompletableFuture<>();
            waiting.add(future);
            return future;
        } finally {
            lock.unlock();
        }
    }

    private void run(I item, ScopeValues values, CompletableFuture<R> future) {
        if (waiting.remove(future)) {
            try {
                future.complete(scopes.inFresh(values, () -> work.apply(item)));
            } catch (Throwable failure) {
                future.completeExceptionally(failure);
            }
        }
    }

    private void finished(CompletableFuture<R> future) {
        waiting.remove(future);
        lock.lock();
        try {
            unfinished--;
            if (!future.isCompletedExceptionally()) {
                unread.add(future);
            }
            if (unread.size() > MAX_BACKLOG) {
                unread.remove();
                dropped++;
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public Stream<R> results() {
        return Stream.generate(this::next)
                .takeWhile(Optional::isPresent)
                .map(future -> future.orElseThrow().join());
    }

    private Optional<CompletableFuture<R>> next() {
        lock.lock();
        try {
            while (unread.isEmpty() && unfinished > 0) {
                changed.await();
            }
            if (dropped > 0) {
                long count = dropped;
                dropped = 0;
                throw new IllegalStateException(count + " results were given to their futures only, since more than "
                        + MAX_BACKLOG + " were unread. Read results() while submitting.");
            }
            return Optional.ofNullable(unread.poll());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the worker's results", interrupted);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
        } finally {
            lock.unlock();
        }
        for (CompletableFuture<R> future : List.copyOf(waiting)) {
            if (waiting.remove(future)) {
                future.cancel(false);
            }
        }
    }
}
