package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletRequest;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A request's scope, kept in a request attribute so that forwards, error pages and async dispatches find it.
 *
 * <p>Between dispatches it is held by leases, which lapse by themselves: when a write to a client that has left
 * races with the end of a dispatch, Tomcat recycles the request and never reports it complete or destroyed.
 */
final class RequestScope implements AsyncListener {
    private static final String ATTRIBUTE = RequestScope.class.getName();

    final Scope scope;
    /** Containers differ in how often they call a request listener, so its holds are counted. */
    private final AtomicInteger listenerHolds = new AtomicInteger();

    /** The scope must not refer to it, or the leases could never lapse. */
    private final ServletRequest request;

    private final RequestAtDisposal atDisposal = new RequestAtDisposal();

    private volatile boolean inContainer;
    private volatile boolean dispatchedAsync;
    private volatile @Nullable Lease forAsync;
    private volatile @Nullable Lease forErrorPage;

    private RequestScope(Scope scope, ServletRequest request) {
        this.scope = scope;
        this.request = request;
        scope.disposeWithin(atDisposal);
    }

    /** Takes a hold on the request's scope, which it opens if there is none. */
    static RequestScope hold(ServletRequest request, ScopeManager scopes) {
        RequestScope existing = of(request);
        if (existing != null && existing.scope.tryHold()) {
            return existing;
        }
        RequestScope opened = new RequestScope(scopes.open(), request);
        request.setAttribute(ATTRIBUTE, opened);
        return opened;
    }

    static @Nullable RequestScope of(ServletRequest request) {
        return (RequestScope) request.getAttribute(ATTRIBUTE);
    }

    /** Records that the hold just taken is the request listener's. */
    void heldByListener() {
        inContainer = true;
        listenerHolds.incrementAndGet();
    }

    /** Releases one of the request listener's holds, if there is one. */
    void releaseListenerHold() {
        if (takeListenerHold()) {
            leave(scope::release);
        }
    }

    private boolean takeListenerHold() {
        return listenerHolds.getAndUpdate(count -> Math.max(0, count - 1)) > 0;
    }

    /** Gives up what may be the container's last hold, after which it may reuse the request. */
    private void leave(Runnable release) {
        if (scope.disposesLater()) {
            atDisposal.keepCopyOf(request);
        }
        atDisposal.lend(request, release);
    }

    void dispatching(ServletRequest dispatch) {
        if (dispatch.getDispatcherType() == DispatcherType.ASYNC) {
            dispatchedAsync = true;
        }
    }

    /**
     * Keeps the scope for the error page that should follow this dispatch. Jetty declares the request destroyed first, and
     * after an async dispatch Tomcat declares it complete first. MockMvc shows no error page.
     */
    void expectErrorPage() {
        if (inContainer && forErrorPage == null && (dispatchedAsync || !isTomcat())) {
            forErrorPage = scope.tryLease();
        }
    }

    private boolean isTomcat() {
        return request.getServletContext().getServerInfo().startsWith("Apache Tomcat");
    }

    /** Arranges the holds for what follows a dispatch, and releases the caller's. */
    void dispatched(ServletRequest dispatch) {
        try {
            settleErrorPage(dispatch.getDispatcherType());
            if (dispatch.isAsyncStarted()) {
                holdUntilComplete(dispatch);
            }
        } finally {
            if (listenerHolds.get() == 0 && forAsync == null) {
                leave(scope::release);
            } else {
                scope.release();
            }
        }
    }

    private void settleErrorPage(DispatcherType ended) {
        Lease errorPage = forErrorPage;
        if (errorPage != null && ended == DispatcherType.ERROR) {
            errorPage.abandon();
        } else if (errorPage != null && ended != DispatcherType.FORWARD && ended != DispatcherType.INCLUDE) {
            errorPage.abandonSoon();
        }
    }

    private void holdUntilComplete(ServletRequest dispatch) {
        if (forAsync == null) {
            dispatch.getAsyncContext().addListener(this);
            forAsync = scope.tryLease();
        }
        while (takeListenerHold()) {
            scope.release();
        }
    }

    @Override
    public void onComplete(AsyncEvent event) {
        leave(() -> replaceAsyncLease(null));
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        // Each async cycle starts without listeners. It gets a new lease too, since an error may have doomed the last.
        event.getAsyncContext().addListener(this);
        replaceAsyncLease(scope.tryLease());
    }

    private void replaceAsyncLease(@Nullable Lease next) {
        Lease last = forAsync;
        forAsync = next;
        if (last != null) {
            last.abandon();
        }
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        // The error dispatch that follows still needs the scope.
    }

    @Override
    public void onError(AsyncEvent event) {
        Lease lease = forAsync;
        if (lease != null) {
            // An error dispatch and onComplete follow at once, or never.
            atDisposal.keepCopyOf(request);
            lease.abandonSoon();
        }
    }
}
