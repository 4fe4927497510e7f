package dev.autoinject.internal.scope;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The right to do something once: create a scoped instance, resolve a lazy point, inject a class's static members. It is a
 * lock whose waiters are known to {@link WaitGraph}, so that a deadlock among them is seen.
 */
public class Claim {
    private static final AtomicReferenceFieldUpdater<Claim, @Nullable Thread> HOLDER =
            AtomicReferenceFieldUpdater.newUpdater(Claim.class, Thread.class, "holder");

    private volatile @Nullable Thread holder;
    volatile boolean awaited;

    /**
     * Takes the claim, and blocks while another thread has it.
     *
     * @param wanted what the claim is for, as a message would name it
     * @param cycle the exception to throw if the holder is this thread, or waits for this thread's claims
     */
    public final void take(ScopeManager scopes, String wanted, Supplier<RuntimeException> cycle) {
        if (!tryTake()) {
            WaitGraph.take(new Wait(this, scopes, wanted), cycle);
        }
    }

    /** Returns how long a thread waits for it, or {@code null} if there is no limit. */
    @Nullable
    Duration limit() {
        return null;
    }

    final boolean tryTake() {
        return HOLDER.compareAndSet(this, null, Thread.currentThread());
    }

    /** Takes a claim that no other thread can see yet. */
    final void takeUnshared() {
        HOLDER.lazySet(this, Thread.currentThread());
    }

    public final boolean isHeldByCurrentThread() {
        return Thread.currentThread().equals(holder);
    }

    final @Nullable Thread holder() {
        return holder;
    }

    public final void release() {
        // A full fence would dominate the cost of a short scope. Without one, a thread that starts to wait at this very
        // moment can miss the signal. It then finds the claim free at its first check.
        HOLDER.lazySet(this, null);
        if (awaited) {
            WaitGraph.released(this);
        }
    }
}
