package dev.autoinject.internal.scope;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A scope's instances. Reading takes no lock. Each instance is claimed on its own and created outside the lock, so
 * threads that create overlapping graphs wait only in dependency order and cannot deadlock.
 */
final class Instances {
    private static final int FIRST_CAPACITY = 16;
    private static final @Nullable Slot[] EMPTY = new Slot[1];
    // Lock-free readers need these writes only in order. A volatile write's full fence would dominate a short scope.
    private static final AtomicReferenceFieldUpdater<Instances, @Nullable Slot[]> TABLE =
            AtomicReferenceFieldUpdater.newUpdater(Instances.class, Slot[].class, "table");
    private static final AtomicReferenceFieldUpdater<Slot, @Nullable Object> VALUE =
            AtomicReferenceFieldUpdater.newUpdater(Slot.class, Object.class, "value");

    // Not a monitor, which would pin a virtual thread's carrier while it waits.
    private final ReentrantLock lock;
    private volatile @Nullable Slot[] table = EMPTY;
    private int size;
    private @Nullable Waiters waiters;

    private static final class Slot {
        final ScopedKey key;
        volatile @Nullable Object value;

        @Nullable
        Thread creator;

        Slot(ScopedKey key) {
            this.key = key;
        }
    }

    private record Waiters(Condition changed, Map<Thread, Slot> awaited) {}

    Instances(ReentrantLock lock) {
        this.lock = lock;
    }

    @Nullable
    Object peek(ScopedKey key) {
        Slot slot = find(table, key);
        return slot == null ? null : slot.value;
    }

    /** Returns the instance, or {@code null} if this thread must now create it and then call {@link #publish}. */
    @Nullable
    Object claim(ScopedKey key) {
        lock.lock();
        try {
            Slot slot = find(table, key);
            if (slot == null) {
                slot = add(key);
            }
            while (slot.creator != null) {
                await(slot);
            }
            if (slot.value == null) {
                slot.creator = Thread.currentThread();
            }
            return slot.value;
        } finally {
            lock.unlock();
        }
    }

    /** Ends a claim; with {@code null}, the next caller tries again. */
    void publish(ScopedKey key, @Nullable Object value) {
        lock.lock();
        try {
            Slot slot = find(table, key);
            if (slot != null) {
                VALUE.lazySet(slot, value);
                slot.creator = null;
            }
            if (waiters != null) {
                waiters.changed().signalAll();
            }
        } finally {
            lock.unlock();
        }
    }

    void clear() {
        TABLE.lazySet(this, EMPTY);
    }

    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private void await(Slot slot) {
        if (waiters == null) {
            waiters = new Waiters(lock.newCondition(), new HashMap<>());
        }
        Thread self = Thread.currentThread();
        // Look-ups in constructors can form a cycle that validation never saw.
        for (Slot next = slot; next != null; next = waiters.awaited().get(next.creator)) {
            if (self.equals(next.creator)) {
                throw slot.key.cycle();
            }
        }
        waiters.awaited().put(self, slot);
        try {
            waiters.changed().await();
        } catch (InterruptedException interrupted) {
            self.interrupt();
            throw new IllegalStateException(
                    "Interrupted while another thread was creating " + slot.key.label(), interrupted);
        } finally {
            waiters.awaited().remove(self);
        }
        if (find(table, slot.key) == null) {
            throw ScopeUnavailableException.closed(slot.key.label());
        }
    }

    private Slot add(ScopedKey key) {
        @Nullable Slot[] slots = table;
        size++;
        boolean grow = size * 4 > slots.length * 3 || slots.length < FIRST_CAPACITY;
        if (grow) {
            @Nullable Slot[] old = slots;
            slots = new Slot[Math.max(FIRST_CAPACITY, old.length * 2)];
            for (Slot each : old) {
                if (each != null) {
                    insert(slots, each);
                }
            }
        }
        Slot slot = new Slot(key);
        insert(slots, slot);
        if (grow) {
            TABLE.lazySet(this, slots);
        }
        return slot;
    }

    private static void insert(@Nullable Slot[] slots, Slot slot) {
        int index = slot.key.slot() & (slots.length - 1);
        while (slots[index] != null) {
            index = (index + 1) & (slots.length - 1);
        }
        slots[index] = slot;
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Slot find(@Nullable Slot[] slots, ScopedKey key) {
        int mask = slots.length - 1;
        for (int index = key.slot() & mask; ; index = (index + 1) & mask) {
            Slot slot = slots[index];
            if (slot == null || slot.key == key) {
                return slot;
            }
        }
    }
}
