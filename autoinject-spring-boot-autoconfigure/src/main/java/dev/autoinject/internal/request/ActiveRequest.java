package dev.autoinject.internal.request;

import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import org.jspecify.annotations.Nullable;

/**
 * A request that this thread is serving right now. Spring's callbacks and the application's constructors cannot be handed
 * the request, so it is noted on the thread for {@link RequestInference}, which alone reads these notes.
 *
 * <p>They nest as the calls do, and never move to another thread.
 */
public final class ActiveRequest {
    private static final ThreadLocal<@Nullable ActiveRequest> INNERMOST = new ThreadLocal<>();

    final ScopeManager scopes;
    final ServiceRequest request;
    final @Nullable ActiveRequest outer;

    /** The thread's innermost scope entry when the work began. Under a later entry, calls come from other work. */
    final @Nullable ScopeEntry entry;

    /** The holds of Spring's singleton lock that belong to this work or to work further out. */
    final int lockHolds;

    /** The innermost request, perhaps this one, that creates a singleton. */
    @Nullable
    ActiveRequest singleton;

    @Nullable
    PendingInstance instance;

    @Nullable
    KeptObject kept;

    private ActiveRequest(ScopeManager scopes, ServiceRequest request, int lockHolds) {
        this.scopes = scopes;
        this.request = request;
        this.lockHolds = lockHolds;
        this.outer = innermost();
        this.entry = CurrentScope.top();
        this.singleton = outer == null ? null : outer.singleton;
    }

    static ActiveRequest begin(ScopeManager scopes, ServiceRequest request, int lockHolds) {
        ActiveRequest active = new ActiveRequest(scopes, request, lockHolds);
        INNERMOST.set(active);
        return active;
    }

    ActiveRequest asSingleton() {
        singleton = this;
        return this;
    }

    /** Returns this thread's innermost request, whichever context it belongs to. */
    static @Nullable ActiveRequest innermost() {
        ActiveRequest active = INNERMOST.get();
        // Spring does not tell us when createBean fails, so such a request is dropped once that call has left the
        // stack.
        while (active != null && active.kept != null && !active.kept.isStillBeingCreated()) {
            active.end();
            active = active.outer;
        }
        return active;
    }

    /** Returns the first request of a context, or of its relatives, from {@code start} outwards. */
    static @Nullable ActiveRequest firstOf(ScopeManager scopes, @Nullable ActiveRequest start) {
        ActiveRequest active = start;
        while (active != null && !active.scopes.sharesScopesWith(scopes)) {
            active = active.outer;
        }
        return active;
    }

    /** Returns whether a call on this thread comes from this work, and not from work in a scope entered since. */
    boolean isCaller() {
        return CurrentScope.isUnchangedSince(entry, scopes);
    }

    /** Takes the note off the thread. Call it in a {@code finally} block. */
    public void end() {
        INNERMOST.set(outer);
    }
}
