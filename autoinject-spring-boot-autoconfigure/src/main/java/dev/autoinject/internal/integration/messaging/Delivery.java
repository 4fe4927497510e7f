package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The scope of one message or batch. It belongs to the thread that delivers. */
final class Delivery {
    private final Scope scope;
    private final @Nullable Delivery outer;
    private @Nullable ScopeEntry entry;
    private @Nullable ScopeEntry owning;
    private boolean attempted;
    private boolean handled;

    Delivery(Scope scope, @Nullable Delivery outer) {
        this.scope = scope;
        this.outer = outer;
        this.entry = scope.enterForDelivery();
    }

    Scope scope() {
        return scope;
    }

    /** Returns the delivery that this one interrupted on its thread. */
    @Nullable
    Delivery outer() {
        return outer;
    }

    /** Returns false while it is set aside, or while the application has opened a scope of its own inside it. */
    @SuppressWarnings("ReferenceEquality")
    boolean isCurrent() {
        return scope.scopes().current() == scope;
    }

    /** Counts an attempt, and returns whether there was one before. */
    boolean attempt() {
        boolean again = attempted;
        attempted = true;
        return again;
    }

    /**
     * Prepares for the call of a handler.
     *
     * @param perDelivery whether the handler is a scoped or transient service, whose look-ups end with the scope
     */
    void beforeHandler(Method handler, Class<?> type, boolean perDelivery) {
        if (ScopeNeed.of(handler, type) == ScopeNeed.FRESH) {
            // The scope is still fresh for the first call only.
            if (!handled && entry != null) {
                entry.reserveFor(called -> called.getName().equals(handler.getName()));
            }
        } else if (perDelivery && owning == null) {
            owning = scope.enterForWork();
        }
        handled = true;
    }

    void afterHandler() {
        if (owning != null) {
            owning.close();
            owning = null;
        }
    }

    /** Keeps the scope open, but no longer current. */
    void setAside() {
        afterHandler();
        if (entry != null) {
            entry.close();
            entry = null;
        }
    }

    boolean isSetAside() {
        return entry == null;
    }

    void resume() {
        entry = scope.enterForDelivery();
    }

    void end() {
        try {
            setAside();
        } finally {
            scope.release();
        }
    }
}
