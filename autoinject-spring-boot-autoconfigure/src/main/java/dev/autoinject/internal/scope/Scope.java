package dev.autoinject.internal.scope;

import dev.autoinject.ServiceScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A scope. It ends when the last hold on it is released: its opener's, and one per task that it was carried to. */
public final class Scope implements ServiceScope, Owner {
    private static final AtomicIntegerFieldUpdater<Scope> HOLDS =
            AtomicIntegerFieldUpdater.newUpdater(Scope.class, "holds");
    private static final AtomicIntegerFieldUpdater<Scope> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(Scope.class, "closed");

    private final Scopes scopes;
    private final ReentrantLock lock = new ReentrantLock();
    private final Instances instances = new Instances(lock);

    @SuppressWarnings("UnusedVariable") // Read through HOLDS.
    private volatile int holds;

    private volatile boolean ended;
    private @Nullable List<Disposal> disposals;
    private boolean tracked;
    /** The frame of a scope that the application opened; the library's own scopes have none. */
    private @Nullable Frame opened;

    /** 1 once the application has closed it. */
    private volatile int closed;

    Scope(Scopes scopes) {
        this.scopes = scopes;
        HOLDS.lazySet(this, 1); // No other thread has it yet, so the fence of a volatile write is spared.
    }

    void openForApplication() {
        opened = enter();
    }

    /** Returns the scopes of the context that opened it. */
    public Scopes scopes() {
        return scopes;
    }

    /** Makes it current on this thread until the frame is closed. */
    public Frame enter() {
        return Frame.enter(this);
    }

    /** Makes it current for a listener that has not asked for it, which may keep the transients that it looks up. */
    public Frame enterForDelivery() {
        return Frame.enterForDelivery(this);
    }

    /** Returns its instance of a service, which it creates on first use. */
    public Object instance(ScopedKey key) {
        Object instance = instances.peek(key);
        return instance != null ? instance : create(key);
    }

    private Object create(ScopedKey key) {
        if (ended || scopes.isShutDown()) {
            throw ScopeUnavailableException.closed(key.label());
        }
        Object instance = instances.claim(key);
        if (instance != null) {
            return instance;
        }
        Frame frame = Frame.ownsCreation(this) ? null : enter();
        try {
            instance = key.create();
            return instance;
        } finally {
            instances.publish(key, instance);
            if (frame != null) {
                frame.close();
            }
        }
    }

    @Override
    public void own(Disposal disposal) {
        lock.lock();
        try {
            if (!ended) {
                if (disposals == null) {
                    disposals = new ArrayList<>();
                }
                disposals.add(disposal);
                if (!tracked) {
                    tracked = true;
                    scopes.track(this);
                }
                return;
            }
        } finally {
            lock.unlock();
        }
        // The scope ended while another thread was creating this instance.
        disposal.run(failure -> scopes.report(List.of(failure)));
        throw ScopeUnavailableException.closed(disposal.name());
    }

    @Override
    public <T> T get(Class<T> type) {
        requireUsable(type.getName());
        Frame frame = enter();
        try {
            return scopes.injector().get(type);
        } finally {
            frame.close();
        }
    }

    @Override
    public Runnable wrap(Runnable task) {
        Objects.requireNonNull(task, "task");
        return lease().wrap(task);
    }

    @Override
    @SuppressWarnings("NullAway") // The result is null only if the task's is.
    public <T> Callable<T> wrap(Callable<T> task) {
        Objects.requireNonNull(task, "task");
        Lease lease = lease();
        return () -> lease.run(task::call);
    }

    private Lease lease() {
        requireUsable("it for a task");
        Lease lease = tryLease();
        if (lease == null) {
            throw ScopeUnavailableException.closed("it for a task");
        }
        return lease;
    }

    /** Returns a lease on it, unless it has begun to end. */
    public @Nullable Lease tryLease() {
        return tryHold() ? new Lease(scopes, this) : null;
    }

    /** Runs work in it; or, if it has begun to end, without it. */
    public <T, X extends Throwable> @Nullable T runIfOpen(Work<T, X> work) throws X {
        return tryHold() ? Scopes.runAndRelease(this, work) : work.run();
    }

    /** Once closed, it serves only the tasks that still run in it. */
    @SuppressWarnings("ReferenceEquality")
    private void requireUsable(String wanted) {
        if (ended || (closed == 1 && scopes.current() != this)) {
            throw ScopeUnavailableException.closed(wanted);
        }
    }

    /** Adds a hold, unless the scope has begun to end. */
    public boolean tryHold() {
        return HOLDS.getAndUpdate(this, count -> count == 0 ? 0 : count + 1) > 0;
    }

    /** Releases a hold. If it is the last, the scope ends and logs any failure. */
    public void release() {
        if (dropHold()) {
            scopes.report(end());
        }
    }

    private boolean dropHold() {
        return HOLDS.getAndUpdate(this, count -> Math.max(0, count - 1)) == 1;
    }

    @Override
    public void close() {
        Frame frame = opened;
        if (frame == null || !CLOSED.compareAndSet(this, 0, 1)) {
            return;
        }
        opened = null;
        frame.close();
        List<Throwable> failures = dropHold() ? end() : List.of();
        if (!failures.isEmpty()) {
            scopes.countFailures(failures.size());
            throw Disposals.combine(failures);
        }
    }

    /** Ends it whatever still holds it. */
    void abort() {
        if (HOLDS.getAndSet(this, 0) > 0) {
            scopes.report(end());
        }
    }

    private List<Throwable> end() {
        List<Throwable> failures = List.of();
        // A callback may use services that were not needed before, which then need disposing too.
        for (List<Disposal> batch = takeOrEnd(); batch != null; batch = takeOrEnd()) {
            failures = new ArrayList<>(failures);
            Frame frame = enter();
            try {
                Disposals.run(batch, failures);
            } finally {
                frame.close();
            }
        }
        instances.clear();
        scopes.ended(this, tracked);
        return failures;
    }

    private @Nullable List<Disposal> takeOrEnd() {
        lock.lock();
        try {
            List<Disposal> batch = disposals;
            disposals = null;
            if (batch == null) {
                ended = true;
            }
            return batch;
        } finally {
            lock.unlock();
        }
    }
}
