package dev.autoinject.internal.async;

import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import org.jspecify.annotations.Nullable;

/**
 * A scope as Reactor's context and Micrometer's snapshots hold it.
 *
 * @param detached the stack to give a thread that continues the work
 * @param original the stack of the thread that it was taken from, to give back to that thread
 */
public record CarriedScope(
        @Nullable ScopeEntry detached, @Nullable ScopeEntry original) {
    /** Its key in a context or snapshot. */
    public static final String KEY = "dev.autoinject.scope";

    /** Returns a scope, or the lack of one, as taken from a thread with this stack. */
    public static CarriedScope of(@Nullable Scope scope, @Nullable ScopeEntry original) {
        if (scope == null) {
            return new CarriedScope(null, original);
        }
        // A listener that may keep the transients that it looks up may do so on any thread.
        return new CarriedScope(ScopeEntry.detached(scope, original == null || original.ownsLookups()), original);
    }
}
