package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.ScopeManager;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;

/** Holds a request's scope beyond the filter chain, since the container shows an error page after that has returned. */
record RequestScopeListener(ScopeManager scopes) implements ServletRequestListener {
    @Override
    public void requestInitialized(ServletRequestEvent event) {
        RequestScope.hold(event.getServletRequest(), scopes).heldByListener();
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        RequestScope held = RequestScope.of(event.getServletRequest());
        if (held != null) {
            held.releaseListenerHold();
        }
    }
}
