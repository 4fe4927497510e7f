package dev.autoinject.internal.scope;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** How a nested scope's values differ from those of the code that opened it. */
public final class ValueChange {
    private final ScopeValues before;
    private final @Nullable Class<?> database;
    private final AtomicBoolean begun = new AtomicBoolean();
    private volatile @Nullable Runnable atEnd;

    private ValueChange(ScopeValues before, ScopeValues after) {
        this.before = before;
        this.database = after.databaseSwitchFrom(before);
    }

    static @Nullable ValueChange between(ScopeValues before, ScopeValues after) {
        return after.agreeWith(before) ? null : new ValueChange(before, after);
    }

    /** Returns the values of the code that opened the scope. */
    public ScopeValues before() {
        return before;
    }

    /** Checks that this thread may change databases. Returns false if the scope's work has begun already. */
    boolean begin() {
        if (!begun.compareAndSet(false, true)) {
            return false;
        }
        atEnd = Transactions.switchDatabase(database);
        return true;
    }

    void end() {
        Runnable ending = atEnd;
        atEnd = null;
        if (ending != null) {
            ending.run();
        }
    }
}
