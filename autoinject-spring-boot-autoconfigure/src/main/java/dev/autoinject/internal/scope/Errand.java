package dev.autoinject.internal.scope;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Work that needs Spring's singleton lock, left by a thread that cannot get the lock for the thread that has it. */
final class Errand {
    final ReentrantLock singletonLock;

    private final Supplier<Object> work;
    private final CompletableFuture<Supplier<Object>> outcome = new CompletableFuture<>();
    private volatile @Nullable Thread runner;

    Errand(ReentrantLock singletonLock, Supplier<Object> work) {
        this.singletonLock = singletonLock;
        this.work = work;
    }

    /** Only the lock's holder can take it, so no two threads ever try at once. */
    boolean tryTake() {
        boolean mine = runner == null && singletonLock.isHeldByCurrentThread();
        if (mine) {
            runner = Thread.currentThread();
        }
        return mine;
    }

    boolean isTaken() {
        return runner != null;
    }

    /** Returns the thread that is running it now. */
    @Nullable
    Thread runner() {
        return outcome.isDone() ? null : runner;
    }

    void run() {
        try {
            Object result = work.get();
            outcome.complete(() -> result);
        } catch (Throwable failure) {
            outcome.complete(() -> {
                ReflectionUtils.rethrowRuntimeException(failure);
                throw new AssertionError(failure);
            });
        }
    }

    /** Waits until it has run, and returns or throws what the work did. */
    Object result() {
        return outcome.join().get();
    }
}
