package dev.autoinject.internal.scope;

import org.jspecify.annotations.Nullable;

/**
 * The thread-local that says which scope is current. It holds the innermost {@link ScopeEntry}, which links to the
 * entries that it hides.
 *
 * <p>Entries are not always left in order: an application may close an outer scope first, or close a scope on another
 * thread. Leaving therefore only marks an entry, and every reader here skips the marked ones.
 *
 * <p>All application contexts in the JVM share the thread-local, and each sees only the entries of its own family.
 */
@SuppressWarnings("ReferenceEquality")
public final class CurrentScope {
    private static final ThreadLocal<@Nullable ScopeEntry> TOP = new ThreadLocal<>();

    private CurrentScope() {}

    /** Returns this thread's innermost open entry, whichever context it belongs to. */
    public static @Nullable ScopeEntry top() {
        return firstOpen(TOP.get());
    }

    /** Returns this thread's innermost open entry of a context or of its relatives. */
    public static @Nullable ScopeEntry entry(ScopeManager scopes) {
        return firstOpen(TOP.get(), scopes);
    }

    /** Leaves the thread without a current scope until the entry is closed, so that new work inherits none. */
    public static ScopeEntry hide(ScopeManager scopes) {
        return push(scopes, null, ScopeEntry.Kind.STEP);
    }

    /** Replaces all of this thread's entries, for libraries that save and restore thread-locals. */
    public static void install(@Nullable ScopeEntry top) {
        TOP.set(top);
    }

    /** Returns whether a context's scope is still current as it was when {@link #top()} returned {@code earlier}. */
    public static boolean isUnchangedSince(@Nullable ScopeEntry earlier, ScopeManager scopes) {
        ScopeEntry top = TOP.get();
        return top == earlier || firstOpen(top, scopes) == firstOpen(earlier, scopes);
    }

    /** Returns whether no context's scope has been entered since {@link #top()} returned {@code earlier}. */
    public static boolean isUnchangedSince(@Nullable ScopeEntry earlier) {
        return top() == firstOpen(earlier);
    }

    /** Returns the scope that was current on this thread before another became so. */
    static @Nullable Scope hiddenBy(Scope scope) {
        ScopeEntry entry = entry(scope.scopes());
        if (entry == null || entry.scope() != scope) {
            return null;
        }
        while (entry != null && entry.scope() == scope) {
            entry = firstOpen(entry.below, scope.scopes());
        }
        return entry == null ? null : entry.scope();
    }

    static ScopeEntry push(ScopeManager scopes, @Nullable Scope scope, ScopeEntry.Kind kind) {
        ScopeEntry entry = new ScopeEntry(scopes, scope, kind, top());
        TOP.set(entry);
        return entry;
    }

    static void leave(ScopeEntry entry) {
        ScopeEntry top = TOP.get();
        if (top != entry && entry.isUnitOfWork() && !entry.isClosed() && contains(top, entry)) {
            for (ScopeEntry inner = top; inner != null && inner != entry; inner = inner.below) {
                inner.closeScopeIfLeftOpen();
            }
            top = TOP.get();
        }
        entry.markClosed();
        if (top != null && top.isClosed()) {
            TOP.set(firstOpen(top));
        }
    }

    /** Unlinks the entries that were closed out of order, which would otherwise pile up under the open ones. */
    static void unlinkClosed() {
        for (ScopeEntry entry = top(); entry != null; entry = entry.below) {
            entry.below = firstOpen(entry.below);
        }
    }

    private static boolean contains(@Nullable ScopeEntry top, ScopeEntry wanted) {
        ScopeEntry entry = top;
        while (entry != null && entry != wanted) {
            entry = entry.below;
        }
        return entry != null;
    }

    private static @Nullable ScopeEntry firstOpen(@Nullable ScopeEntry from) {
        ScopeEntry entry = from;
        while (entry != null && entry.isClosed()) {
            entry = entry.below;
        }
        return entry;
    }

    private static @Nullable ScopeEntry firstOpen(@Nullable ScopeEntry from, ScopeManager scopes) {
        ScopeEntry entry = from;
        while (entry != null && (entry.isClosed() || !entry.scopes().sharesScopesWith(scopes))) {
            entry = entry.below;
        }
        return entry;
    }
}
