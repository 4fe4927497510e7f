package dev.autoinject.internal.async;

import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import org.jspecify.annotations.Nullable;

/**
 * A scope as Reactor's context and Micrometer's snapshots hold it.
 *
 * @param detached the entry to install on a thread that continues the work
 * @param original the entries of the thread that the scope was taken from, to give back to that thread
 */
public record CarriedScope(
        @Nullable ScopeEntry detached, @Nullable ScopeEntry original) {
    public static final String KEY = "dev.autoinject.scope";

    /** Returns a scope, or the lack of one, as taken from a thread whose innermost entry is {@code original}. */
    public static CarriedScope of(@Nullable Scope scope, @Nullable ScopeEntry original) {
        if (scope == null) {
            return new CarriedScope(null, original);
        }
        // A listener that may keep the transients that it looks up may do so on any thread.
        return new CarriedScope(ScopeEntry.detached(scope, original == null || original.ownsLookups()), original);
    }
}
