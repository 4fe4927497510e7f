package dev.autoinject.internal.scope;

import java.lang.reflect.Method;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One stay of a thread in a scope. The scope is current there until the entry is closed or another is made. */
public final class ScopeEntry {
    private final ScopeManager scopes;
    private final Kind kind;

    // Not volatile: only the entry's own thread must see a change at once, and an ended scope refuses the others.
    @Nullable
    ScopeEntry below;

    @Nullable
    Runnable ifLeftOpen;

    private @Nullable Scope scope;
    private boolean closed;
    private @Nullable Predicate<Method> reservedFor;

    /** Why the thread is in the scope. */
    enum Kind {
        /** To run a request, a task or a call. Leaving closes the scopes that the work opened and forgot. */
        WORK,
        /** The same for a listener that never asked for a scope, and so may keep the transients that it looks up. */
        DELIVERY,
        /** For a look-up or a creation, or because the application opened the scope. Leaving closes nothing else. */
        STEP
    }

    ScopeEntry(ScopeManager scopes, @Nullable Scope scope, Kind kind, @Nullable ScopeEntry below) {
        this.scopes = scopes;
        this.scope = scope;
        this.kind = kind;
        this.below = below;
    }

    /** Returns an entry that belongs to no thread, and that any number of them may {@link CurrentScope#install}. */
    public static ScopeEntry detached(Scope scope, boolean ownsLookups) {
        return new ScopeEntry(scope.scopes(), scope, ownsLookups ? Kind.WORK : Kind.DELIVERY, null);
    }

    /** Returns a detached entry that takes over this one's reservation, for a handler that is called later. */
    public ScopeEntry handOver() {
        ScopeEntry successor = new ScopeEntry(scopes, scope, kind, null);
        successor.reservedFor = reservedFor;
        reservedFor = null;
        return successor;
    }

    public ScopeManager scopes() {
        return scopes;
    }

    /** Returns {@code null} once the entry is closed, and for an entry that only hides the scope below. */
    public @Nullable Scope scope() {
        return scope;
    }

    /** Returns whether the scope disposes the transients that are looked up during this stay. */
    public boolean ownsLookups() {
        return scope != null && kind != Kind.DELIVERY;
    }

    /** Says that the scope was opened for a handler's next call, so {@code @InScope} on the handler need not open another. */
    public void reserveFor(Predicate<Method> handler) {
        reservedFor = handler;
    }

    /** Returns whether the scope is reserved for a call of this method, and if so uses the reservation up. */
    public boolean takeReservation(Method method) {
        boolean reserved = reservedFor != null && reservedFor.test(method);
        if (reserved) {
            reservedFor = null;
        }
        return reserved;
    }

    /** Ends the stay, which does not end the scope. It may be called out of order, or from another thread. */
    public void close() {
        CurrentScope.leave(this);
    }

    boolean isUnitOfWork() {
        return kind != Kind.STEP;
    }

    boolean isClosed() {
        return closed;
    }

    void markClosed() {
        closed = true;
        scope = null;
        ifLeftOpen = null;
        reservedFor = null;
    }

    /** Closes what the application has left open: its own entry, or the scope from {@code Injector.openScope()}. */
    void closeScopeIfLeftOpen() {
        Runnable own = ifLeftOpen;
        Scope open = scope;
        if (own != null) {
            own.run();
        } else if (open != null) {
            open.closeIfOpenedAs(this);
        }
    }
}
