package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Scope;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A request whose async callbacks run in its scope. The container calls them outside the filter chain. */
final class ScopedAsyncRequest extends HttpServletRequestWrapper {
    private final Scope scope;
    private ScopedStreams.@Nullable Input input;
    private volatile @Nullable ScopedAsyncContext context;

    private ScopedAsyncRequest(HttpServletRequest request, Scope scope) {
        super(request);
        this.scope = scope;
    }

    /** Wraps a request, unless it is wrapped from an earlier dispatch. */
    static ServletRequest wrap(ServletRequest request, Scope scope) {
        boolean wrapped = request instanceof ScopedAsyncRequest
                || (request instanceof HttpServletRequestWrapper outer && outer.isWrapperFor(ScopedAsyncRequest.class));
        return !wrapped && request instanceof HttpServletRequest http ? new ScopedAsyncRequest(http, scope) : request;
    }

    @Override
    public AsyncContext startAsync() {
        return scoped(super.startAsync());
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        return scoped(super.startAsync(request, response));
    }

    @Override
    public @Nullable AsyncContext getAsyncContext() {
        // Spring's mock request answers null where a container throws.
        AsyncContext actual = super.getAsyncContext();
        return actual == null ? null : scoped(actual);
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        ServletInputStream actual = super.getInputStream();
        ScopedStreams.Input known = input;
        if (known == null || !known.actual.equals(actual)) {
            known = new ScopedStreams.Input(actual, scope);
            input = known;
        }
        return known;
    }

    private AsyncContext scoped(AsyncContext actual) {
        ScopedAsyncContext known = context;
        if (known == null || !known.actual().equals(actual)) {
            known = new ScopedAsyncContext(actual, scope);
            context = known;
        }
        return known;
    }
}
