package dev.autoinject.internal.scope;

import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Work that needs Spring's singleton lock, left by a thread that cannot get the lock for the thread that has it. */
final class Errand {
    final ReentrantLock singletonLock;
    final Condition signal = WaitGraph.newCondition();

    /** Gives the thread that has the lock, where that is known. */
    final Supplier<@Nullable Thread> lockHolder;

    private final Supplier<Object> work;
    private volatile @Nullable Supplier<Object> outcome;
    private volatile @Nullable Thread runner;

    Errand(ReentrantLock singletonLock, Supplier<@Nullable Thread> lockHolder, Supplier<Object> work) {
        this.lockHolder = lockHolder;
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

    boolean isDone() {
        return outcome != null;
    }

    /** Returns the thread that is running it now. */
    @Nullable
    Thread runner() {
        return isDone() ? null : runner;
    }

    void run() {
        try {
            Object result = work.get();
            outcome = () -> result;
        } catch (Throwable failure) {
            outcome = () -> {
                ReflectionUtils.rethrowRuntimeException(failure);
                throw new AssertionError(failure);
            };
        }
    }

    /** Returns or throws what the work did. */
    Object result() {
        return Objects.requireNonNull(outcome).get();
    }
}
