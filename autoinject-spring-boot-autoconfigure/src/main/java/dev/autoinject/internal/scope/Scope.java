package dev.autoinject.internal.scope;

import dev.autoinject.ServiceScope;
import dev.autoinject.internal.model.ScopeValueTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work, such as an HTTP request or a message: its instances of the scoped services, and all that it must
 * dispose.
 *
 * <p><b>The problem.</b> The work does not end when the request's thread returns. An {@code @Async} task may still use
 * the same instances, and must not find them closed.
 *
 * <p><b>The approach.</b> The scope counts holds. Whoever opens it has the first, and each task, future or subscription
 * that it is carried to has another (see {@link Lease}). The thread that releases the last hold ends the scope and runs
 * the disposals. Being current on a thread is a separate matter ({@link ScopeEntry}), and holds nothing.
 *
 * <p><b>Invariants.</b>
 *
 * <ul>
 *   <li>Once the count has reached zero it never rises again, so exactly one thread ends the scope.
 *   <li>Disposal callbacks may still use the scope, and even create services in it. It counts as {@code ended} only
 *       when a round of disposals has added no more, and from then on refuses to create.
 *   <li>An instance that is finished after that is disposed at once, and its creator gets an exception.
 * </ul>
 */
public final class Scope implements ServiceScope, Owner {
    private static final Log logger = LogFactory.getLog(Scope.class);

    private static final AtomicIntegerFieldUpdater<Scope> HOLDS =
            AtomicIntegerFieldUpdater.newUpdater(Scope.class, "holds");
    private static final AtomicIntegerFieldUpdater<Scope> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(Scope.class, "closed");

    private static final AtomicReferenceFieldUpdater<Scope, ScopeValues> VALUES =
            AtomicReferenceFieldUpdater.newUpdater(Scope.class, ScopeValues.class, "values");

    private final ScopeManager scopes;

    @SuppressWarnings("NullAway.Init") // Set through VALUES.
    private volatile ScopeValues values;

    /** Set only on a nested scope that was opened with other values than it would have inherited. */
    private @Nullable ValueChange change;

    private final ScopeContents contents = new ScopeContents();

    private SingletonWatch.Mark openedAt;

    @SuppressWarnings("UnusedVariable") // Read through HOLDS.
    private volatile int holds;

    private @Nullable Consumer<Runnable> aroundDisposal;
    /** The entry that {@code Injector.openScope()} made. A scope that the library opened has none. */
    private @Nullable ScopeEntry opened;

    private boolean closeable;

    /** 1 once the application has closed it. */
    private volatile int closed;

    Scope(ScopeManager scopes, ScopeValues values) {
        this.scopes = scopes;

        VALUES.lazySet(this, values);
        this.openedAt = scopes.singletons().mark();
        HOLDS.lazySet(this, 1); // No other thread has it yet, so the fence of a volatile write is spared.
    }

    /** Lets the application close it. On a scope that the library opened, {@link #close()} does nothing. */
    Scope forApplication() {
        closeable = true;
        return this;
    }

    void makeCurrentUntilClosed() {
        opened = enterForStep();
        CurrentScope.unlinkClosed();
    }

    public ScopeValues values() {
        return values;
    }

    @Override
    public void put(Object value) {
        Class<?> type = ScopeValueTypes.ofValue(value);
        requireUsable("it for a " + type.getName());
        ScopeValues before;
        ScopeValues after;
        do {
            before = values;
            after = before.adding(value);
            Class<?> switched = after.databaseSwitchFrom(before);
            if (switched != null && !isConnectionFor(switched, value)) {
                Transactions.requireNoConnection(switched);
            }
        } while (!VALUES.compareAndSet(this, before, after));
    }

    /** MockMvc runs a request on the test's thread, inside the transaction that the test began for its own scope's value. */
    private boolean isConnectionFor(Class<?> type, Object value) {
        Scope hidden = closeable || change != null ? null : CurrentScope.hiddenBy(this);
        return hidden != null && value.equals(hidden.values.get(type));
    }

    /** Returns a value for a service's optional point. If there is none, none of that type can be given any more. */
    public @Nullable Object valueOrLeaveEmpty(Class<?> type) {
        Object value = values.get(type);
        return value != null
                ? value
                : VALUES.updateAndGet(this, present -> present.leavingEmpty(type))
                        .get(type);
    }

    void openedWith(@Nullable ValueChange opened) {
        change = opened;
    }

    /** Returns how its values differ from those of the code that opened it, if they do. */
    public @Nullable ValueChange change() {
        return change;
    }

    /** Runs an {@code @InScope} call's work. Call it on the thread that does the work, which may not be the caller's. */
    public <T, X extends Throwable> @Nullable T runWithOwnDatabase(Work<T, X> work) throws X {
        ValueChange own = change;
        if (own == null || !own.begin()) {
            return work.run();
        }
        try {
            return work.run();
        } finally {
            own.end();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isStorage() {
        ValueSet home = values.home;
        return home != null && home.storage == this;
    }

    /** Takes over a hold on a set, until this scope has ended. */
    ValueSet keep(ValueSet set) {
        if (contents.add(set)) {
            return set;
        }
        set.sets.releaseByScope(set);
        throw ScopeUnavailableException.closed(set.sets.label());
    }

    @Override
    public Entry enter() {
        if (!tryHold()) {
            throw ScopeUnavailableException.closed("it on this thread");
        }
        return new HeldEntry(this);
    }

    /** Returns which singletons were already being created when the scope was opened, and so may use it as their own. */
    public SingletonWatch.Mark openedAt() {
        return openedAt;
    }

    public ScopeManager scopes() {
        return scopes;
    }

    /** Makes the scope current for a request, a task or a call. Closing the entry closes any scope left open inside. */
    public ScopeEntry enterForWork() {
        return CurrentScope.push(scopes, this, ScopeEntry.Kind.WORK);
    }

    /** Like {@link #enterForWork()}, for a listener that never asked for a scope and may keep the transients that it looks up. */
    public ScopeEntry enterForDelivery() {
        return CurrentScope.push(scopes, this, ScopeEntry.Kind.DELIVERY);
    }

    /** Makes the scope current for one look-up or creation. */
    public ScopeEntry enterForStep() {
        return CurrentScope.push(scopes, this, ScopeEntry.Kind.STEP);
    }

    /**
     * Runs the disposals through a wrapper, which may bind what they need, such as the servlet request, to the thread.
     */
    public void disposeWithin(Consumer<Runnable> around) {
        aroundDisposal = around;
    }

    /** Returns whether there is something to dispose, and the caller's hold is not the last. */
    public boolean disposesLater() {
        return holds > 1 && contents.hasDisposals();
    }

    /** Returns this scope's instance of a service, and creates it on first use. */
    public Object instance(ScopedKey key) {
        Object instance = contents.peek(key);
        return instance != null ? instance : create(key);
    }

    private Object create(ScopedKey key) {
        if (contents.hasEnded() || scopes.isShutDown()) {
            throw ScopeUnavailableException.closed(key.label());
        }
        InstanceTable.Slot slot = contents.claim(key, scopes);
        Object instance = slot.value;
        try {
            if (contents.hasEnded()) {
                throw ScopeUnavailableException.closed(key.label());
            }
            if (instance == null) {
                instance = createWhileCurrent(key);
            }
            return instance;
        } finally {
            slot.publish(instance);
        }
    }

    /** A constructor may call proxies and look services up, and both must lead to this scope. */
    @SuppressWarnings("ReferenceEquality")
    private Object createWhileCurrent(ScopedKey key) {
        ScopeEntry current = CurrentScope.entry(scopes);
        if (current != null && current.scope() == this && current.ownsLookups()) {
            return key.createIn(this);
        }
        ScopeEntry entry = enterForStep();
        try {
            return key.createIn(this);
        } finally {
            entry.close();
        }
    }

    @Override
    public void own(Disposal disposal) {
        if (!contents.add(disposal, this)) {
            // The scope ended while another thread was creating this instance.
            disposal.run(failure -> scopes.report(List.of(failure)));
            throw ScopeUnavailableException.closed(disposal.name());
        }
    }

    /** Returns the disposals that have yet to run, in order of creation. */
    public List<Disposal> undisposed() {
        return contents.undisposed();
    }

    @Override
    public <T> T get(Class<T> type) {
        requireUsable(type.getName());
        ScopeEntry entry = enterForStep();
        try {
            return scopes.injector().get(type);
        } finally {
            entry.close();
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

    @Override
    public Executor executor(Executor executor) {
        Objects.requireNonNull(executor, "executor");
        return task -> {
            Objects.requireNonNull(task, "task");
            Lease lease = tryLease();
            if (lease == null) {
                throw ScopeUnavailableException.closed("it for a task");
            }
            // An executor that carries scopes itself must not take the submitter's, which may be another user's.
            ScopeEntry entry = enterForStep();
            try {
                lease.submit(task, executor);
            } finally {
                entry.close();
            }
        };
    }

    private Lease lease() {
        requireUsable("it for a task");
        Lease lease = tryLease();
        if (lease == null) {
            throw ScopeUnavailableException.closed("it for a task");
        }
        return lease;
    }

    /** Returns a lease on the scope, unless it has begun to end. */
    public @Nullable Lease tryLease() {
        return tryHold() ? new Lease(scopes, this) : null;
    }

    /** Runs work in the scope, or without it if it has begun to end. */
    public <T, X extends Throwable> @Nullable T runIfOpen(Work<T, X> work) throws X {
        return tryHold() ? ScopeManager.runAndRelease(this, work) : work.run();
    }

    /** Once the application has closed the scope, it serves only the tasks that still run in it. */
    @SuppressWarnings("ReferenceEquality")
    private void requireUsable(String wanted) {
        if (contents.hasEnded() || (closed == 1 && scopes.current() != this)) {
            throw ScopeUnavailableException.closed(wanted);
        }
    }

    /** Adds a hold, unless the scope has begun to end. */
    public boolean tryHold() {
        return HOLDS.getAndUpdate(this, count -> count == 0 ? 0 : count + 1) > 0;
    }

    /** Releases a hold. If it is the last, the scope ends and logs any failure. */
    public void release() {
        if (!dropHold()) {
            return;
        }
        if (contents.awaits() && OffEventLoop.isNeeded()) {
            OffEventLoop.run(() -> scopes.report(end()));
        } else {
            scopes.report(end());
        }
    }

    boolean releaseUnlessLast() {
        return HOLDS.getAndUpdate(this, count -> count > 1 ? count - 1 : count) != 1;
    }

    boolean hasOneHold() {
        return holds == 1;
    }

    boolean hasEnded() {
        return contents.hasEnded();
    }

    private boolean dropHold() {
        return HOLDS.getAndUpdate(this, count -> Math.max(0, count - 1)) == 1;
    }

    @Override
    public void close() {
        ScopeEntry entry = opened;
        if (!closeable || !CLOSED.compareAndSet(this, 0, 1)) {
            return;
        }
        opened = null;
        try {
            if (change != null) {
                change.end();
            }
        } finally {
            if (entry != null) {
                entry.close();
            }
            releaseAndThrowFailures();
        }
    }

    private void releaseAndThrowFailures() {
        if (contents.awaits() && OffEventLoop.isNeeded()) {
            release();
            return;
        }
        List<Throwable> failures = dropHold() ? end() : List.of();
        if (!failures.isEmpty()) {
            scopes.countFailures(failures.size());
            throw DisposalOrder.combine(failures);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void closeIfOpenedAs(ScopeEntry entry) {
        if (opened == entry && CLOSED.compareAndSet(this, 0, 1)) {
            logger.warn(
                    "A scope from Injector.openScope() was left open when its request, task or call ended on thread '"
                            + Thread.currentThread().getName()
                            + "', and has been closed. Fix: open it in a try-with-resources statement.");
            opened = null;
            entry.close();
            release();
        }
    }

    /** Disposes some instances of a scope that is still open, because shutdown is about to destroy what they use. */
    void disposeNow(Predicate<Disposal> due) {
        List<Disposal> batch = contents.take(due);
        if (batch.isEmpty()) {
            return;
        }
        List<Throwable> failures = new ArrayList<>();
        dispose(batch, failures);
        scopes.report(failures);
    }

    /** Ends the scope at shutdown, whatever still holds it. */
    void abort() {
        if (HOLDS.getAndSet(this, 0) > 0) {
            scopes.report(end());
        }
    }

    private List<Throwable> end() {
        List<Throwable> failures = List.of();
        // A callback may use services that were not needed before, which then need disposing too.
        for (List<Disposal> batch = contents.takeAllOrEnd(); batch != null; batch = contents.takeAllOrEnd()) {
            failures = new ArrayList<>(failures);
            dispose(batch, failures);
        }
        contents.clear();
        scopes.ended(this, contents.isTracked());
        contents.releaseSets();
        return failures;
    }

    private void dispose(List<Disposal> batch, List<Throwable> failures) {
        // A singleton that this thread is creating merely happened to end the scope. The callbacks do not work for it.
        openedAt = scopes.singletons().mark();
        Consumer<Runnable> around = aroundDisposal;
        ScopeEntry entry = enterForWork();
        try {
            if (around == null) {
                DisposalOrder.run(batch, failures);
            } else {
                around.accept(() -> DisposalOrder.run(batch, failures));
            }
        } finally {
            entry.close();
        }
    }
}
