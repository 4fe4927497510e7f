package dev.autoinject.internal.scope;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A scope's instances, in a small hash table that is read without a lock, since every call of a proxy reads it. Each
 * instance has a {@link Claim} of its own, so a slow constructor holds up only the threads that need that service.
 */
class InstanceTable {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);
    private static final int FIRST_CAPACITY = 16;
    private static final @Nullable Slot[] EMPTY = new Slot[1];
    // Readers need these writes only to be ordered. A volatile write's full fence would dominate a short scope's cost.
    private static final AtomicReferenceFieldUpdater<InstanceTable, @Nullable Slot[]> TABLE =
            AtomicReferenceFieldUpdater.newUpdater(InstanceTable.class, Slot[].class, "table");
    private static final AtomicReferenceFieldUpdater<Slot, @Nullable Object> VALUE =
            AtomicReferenceFieldUpdater.newUpdater(Slot.class, Object.class, "value");

    private volatile @Nullable Slot[] table = EMPTY;
    private int size;

    /** The place of one instance. Whoever has its claim creates it. */
    static final class Slot extends Claim {
        final ScopedKey key;
        volatile @Nullable Object value;

        Slot(ScopedKey key) {
            this.key = key;
        }

        @Override
        Duration limit() {
            return LONGEST_WAIT;
        }

        /** Ends the claim; with {@code null}, the next caller tries again. */
        void publish(@Nullable Object instance) {
            VALUE.lazySet(this, instance);
            release();
        }
    }

    @Nullable
    Object peek(ScopedKey key) {
        Slot slot = find(table, key);
        return slot == null ? null : slot.value;
    }

    /** Returns the slot, claimed. Another thread may have filled it meanwhile. */
    Slot claim(ScopedKey key, ScopeManager scopes) {
        Slot slot;
        synchronized (this) {
            slot = find(table, key);
            if (slot == null) {
                return add(key);
            }
        }
        slot.take(scopes, key.label(), key::cycle);
        return slot;
    }

    void clear() {
        TABLE.lazySet(this, EMPTY);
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
        slot.takeUnshared();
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
