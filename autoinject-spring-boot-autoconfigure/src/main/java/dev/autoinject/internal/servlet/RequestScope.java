package dev.autoinject.internal.servlet;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.Scopes;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletRequest;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A request's scope, kept in a request attribute so that forwards, error pages and async dispatches find it. */
final class RequestScope implements AsyncListener {
    private static final String ATTRIBUTE = RequestScope.class.getName();

    final Scope scope;
    /** Containers differ in how often they call a request listener, so its holds are counted. */
    final AtomicInteger listenerHolds = new AtomicInteger();

    private volatile boolean heldForAsync;
    private volatile @Nullable Lease forErrorPage;

    private RequestScope(Scope scope) {
        this.scope = scope;
    }

    /** Takes a hold on the request's scope, which it opens if there is none. */
    static RequestScope hold(ServletRequest request, Scopes scopes) {
        RequestScope existing = of(request);
        if (existing != null && existing.scope.tryHold()) {
            return existing;
        }
        RequestScope opened = new RequestScope(scopes.open());
        request.setAttribute(ATTRIBUTE, opened);
        return opened;
    }

    static @Nullable RequestScope of(ServletRequest request) {
        return (RequestScope) request.getAttribute(ATTRIBUTE);
    }

    /** Keeps the scope until async processing completes, which it also does after a time-out or an error. */
    void holdIfAsync(ServletRequest request) {
        if (!heldForAsync && request.isAsyncStarted()) {
            request.getAsyncContext().addListener(this);
            heldForAsync = scope.tryHold();
        }
    }

    /** Keeps the scope for an error page. If none comes, the lease lapses when the request is garbage-collected. */
    void expectErrorPage() {
        if (forErrorPage == null) {
            forErrorPage = scope.scopes().capture();
        }
    }

    void errorPageShown() {
        Lease lease = forErrorPage;
        if (lease != null) {
            lease.abandon();
        }
    }

    @Override
    public void onComplete(AsyncEvent event) {
        if (heldForAsync) {
            heldForAsync = false;
            scope.release();
        }
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        // Each async cycle starts without listeners.
        event.getAsyncContext().addListener(this);
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        // The error dispatch that follows still needs the scope.
    }

    @Override
    public void onError(AsyncEvent event) {
        // As after a time-out.
    }
}
