package dev.autoinject.internal.scope;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The right to do something once, such as creating an instance. Others wait for it through {@link WaitGraph}. */
public class Claim {
    private static final AtomicReferenceFieldUpdater<Claim, @Nullable Thread> HOLDER =
            AtomicReferenceFieldUpdater.newUpdater(Claim.class, Thread.class, "holder");

    private volatile @Nullable Thread holder;

    volatile boolean awaited;

    /** Creates a claim that nobody holds. */
    public Claim() {}

    /** Takes it, waiting for whoever has it. {@code cycle} is thrown where that wait could never end. */
    public final void take(ScopeManager scopes, Supplier<RuntimeException> cycle) {
        while (!tryTake()) {
            WaitGraph.untilFree(this, scopes, cycle);
        }
    }

    final boolean tryTake() {
        return HOLDER.compareAndSet(this, null, Thread.currentThread());
    }

    /** Takes a claim that no other thread can see yet. */
    final void takeUnshared() {
        HOLDER.lazySet(this, Thread.currentThread());
    }

    /** Returns whether this thread has it. */
    public final boolean isMine() {
        return Thread.currentThread().equals(holder);
    }

    final @Nullable Thread holder() {
        return holder;
    }

    /** Gives it up. */
    public final void release() {
        // A full fence would dominate a short scope. A waiter that misses the signal looks again within moments.
        HOLDER.lazySet(this, null);
        if (awaited) {
            WaitGraph.wake();
        }
    }
}
