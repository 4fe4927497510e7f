package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.Scopes;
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

    private volatile boolean inContainer;
    private volatile @Nullable Lease forAsync;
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

    /** Records that the hold just taken is the request listener's. */
    void heldByListener() {
        inContainer = true;
        listenerHolds.incrementAndGet();
    }

    /** Releases one of the request listener's holds, and returns whether there was one. */
    boolean releaseListenerHold() {
        boolean held = listenerHolds.getAndUpdate(count -> Math.max(0, count - 1)) > 0;
        if (held) {
            scope.release();
        }
        return held;
    }

    /** Returns whether a container serves the request, and so may show an error page. MockMvc shows none. */
    boolean isInContainer() {
        return inContainer;
    }

    /** Keeps the scope for the error page that should follow this dispatch. */
    void expectErrorPage() {
        if (forErrorPage == null) {
            forErrorPage = scope.tryLease();
        }
    }

    /** Arranges the holds for what follows a dispatch. The caller still has its own. */
    void dispatched(ServletRequest request) {
        Lease errorPage = forErrorPage;
        if (errorPage != null && request.getDispatcherType() == DispatcherType.ERROR) {
            errorPage.abandon();
        } else if (errorPage != null) {
            errorPage.abandonSoon();
        }
        if (request.isAsyncStarted()) {
            holdUntilComplete(request);
        }
    }

    private void holdUntilComplete(ServletRequest request) {
        if (forAsync == null) {
            request.getAsyncContext().addListener(this);
            forAsync = scope.tryLease();
        }
        boolean more = true;
        while (more) {
            more = releaseListenerHold();
        }
    }

    @Override
    public void onComplete(AsyncEvent event) {
        replaceAsyncLease(null);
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
            lease.abandonSoon();
        }
    }
}
