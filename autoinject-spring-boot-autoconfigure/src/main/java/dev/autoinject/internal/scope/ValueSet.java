package dev.autoinject.internal.scope;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The instances of the per-value singletons of one value, such as one tenant's pool and cache.
 *
 * <p><b>The problem.</b> Many scopes share them, and they can be evicted at any moment. A request must not find its pool
 * closed half way, nor get a new pool beside the old cache. And whichever request happens to create them or to end them
 * must leave no trace in them: not its user, and not its transaction.
 *
 * <p><b>The approach.</b> A set keeps its instances in a {@link Scope} of its own, the storage, which already knows how to
 * create once, count holds and dispose in order. {@link ValueSets} has one hold on it until the value is evicted. Each scope
 * takes another when it first uses the set, and keeps it until it has ended. Constructors and callbacks never run in the
 * storage or in a user's scope, but in a fresh scope that has only this value.
 *
 * <p><b>Invariants.</b>
 *
 * <ul>
 *   <li>A scope uses at most one set for each value type, so all the instances that it sees belong together.
 *   <li>A set is disposed after every scope that used it, and on a thread that is in no transaction.
 *   <li>A set is evicted only as a whole, so its instances can hold each other directly.
 * </ul>
 */
public final class ValueSet {
    final ValueSets sets;
    final Scope storage;
    private final Object value;
    private final ScopeValues onlyItsValue;

    /** Guarded by the monitor of {@link #sets}. A set whose every creation failed does not count towards the limit. */
    boolean hasInstances;

    ValueSet(ValueSets sets, Object value) {
        this.sets = sets;
        this.value = value;
        this.onlyItsValue = ScopeValues.NONE.with(sets.type, value);
        this.storage = new Scope(sets.scopes, onlyItsValue, this);
        storage.disposeWithin(disposal -> inOwnScope(() -> {
            disposal.run();
            return null;
        }));
    }

    public Class<?> type() {
        return sets.type;
    }

    public Object value() {
        return value;
    }

    /** Returns the scope that holds the instances. It is never handed to the application. */
    public Scope storage() {
        return storage;
    }

    /** Runs the creation of one instance. If that fails, what was made for it is disposed, and the next use tries again. */
    public Object create(Function<Owner, Object> creation) {
        Member member = new Member();
        return Objects.requireNonNull(inOwnScope(() -> {
            try {
                Object instance = creation.apply(member);
                member.join();
                return instance;
            } catch (RuntimeException | Error failure) {
                member.dispose(failure);
                throw failure;
            }
        }));
    }

    /** Runs work in a fresh scope that has this value and no other, and that finds this very set. */
    public <T> @Nullable T inOwnScope(Work<T, RuntimeException> work) {
        return ScopeManager.runAndRelease(sets.scopes.open(onlyItsValue, this), work);
    }

    /** Gives up one hold. If it is the last and a transaction is open here, another thread disposes the set afterwards. */
    void release() {
        if (storage.releaseUnlessLast()) {
            return;
        }
        if (Transactions.isAnyOpen()) {
            Transactions.afterCompletion(() -> sets.disposeElsewhere(storage::release));
        } else {
            storage.release();
        }
    }

    /** The owner of one instance and its transients. They join the set only once the instance is complete. */
    public final class Member implements Owner {
        private final Queue<Disposal> waiting = new ConcurrentLinkedQueue<>();
        private volatile boolean complete;

        public ValueSet set() {
            return ValueSet.this;
        }

        @Override
        public void own(Disposal disposal) {
            waiting.add(disposal);
            if (complete) {
                join();
            }
        }

        private void join() {
            complete = true;
            for (Disposal next = waiting.poll(); next != null; next = waiting.poll()) {
                storage.own(next);
            }
        }

        private void dispose(Throwable cause) {
            List<Throwable> failures = new ArrayList<>();
            DisposalOrder.run(List.copyOf(waiting), failures);
            waiting.clear();
            failures.forEach(cause::addSuppressed);
        }
    }
}
