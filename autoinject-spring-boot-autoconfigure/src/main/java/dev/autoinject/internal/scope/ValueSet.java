package dev.autoinject.internal.scope;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The instances of the per-value singletons of one value, such as one tenant's pool and cache.
 *
 * <p><b>The problem.</b> Many scopes share them, and they can be evicted at any moment. A request must not find its pool
 * closed half way, nor get a new pool beside the old cache. And whichever request happens to create them or to end them
 * must leave no trace in them: not its other values, and not its transaction or connection.
 *
 * <p><b>The approach.</b> A set keeps its instances in a {@link Scope} of its own, the storage, which already knows how to
 * create once, count holds and dispose in order. {@link ValueSets} has one hold on it until the value is evicted. Each scope
 * takes another when it first uses the set, and keeps it until it has ended. Constructors and callbacks never run in the
 * storage or in a user's scope, but in a fresh scope that has only this value, with the thread's transaction put aside.
 *
 * <p><b>Invariants.</b>
 *
 * <ul>
 *   <li>A scope uses at most one set for each value type, so all the instances that it sees belong together.
 *   <li>A set is disposed after every scope that used it, and after the transaction of the thread that lets go last.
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
        this.onlyItsValue = ScopeValues.of(this);
        this.storage = new Scope(sets.scopes, onlyItsValue);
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

    /** Runs work in a fresh scope that has this value and no other, and outside the caller's transaction. */
    public <T> @Nullable T inOwnScope(Work<T, RuntimeException> work) {
        return Transactions.outside(() -> sets.scopes.inFresh(onlyItsValue, work));
    }

    /** Gives up one hold. A transaction that is open here may still use the set's pool, so the last hold outlasts it. */
    void release() {
        if (!storage.releaseUnlessLast()) {
            Transactions.afterCompletion(storage::release);
        }
    }

    /** Gives each callback a scope of its own, so that the scoped services that it uses are disposed before the next runs. */
    private record InOwnScope(ValueSet set, Disposal disposal) implements Disposal {
        @Override
        public void run(Consumer<Throwable> failures) {
            set.inOwnScope(() -> {
                disposal.run(failures);
                return null;
            });
        }

        @Override
        public String name() {
            return disposal.name();
        }

        @Override
        public Object instance() {
            return disposal.instance();
        }

        @Override
        public boolean awaits() {
            return disposal.awaits();
        }

        @Override
        public Reach reach() {
            return disposal.reach();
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
                storage.own(new InOwnScope(ValueSet.this, next));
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
