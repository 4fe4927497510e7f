package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Scope;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A response that tells its request's scope of a coming error page, and whose write listener runs in that scope. */
final class ScopedResponse extends HttpServletResponseWrapper {
    private final ServletRequest request;
    private final Scope scope;
    private ScopedStreams.@Nullable Output output;

    private ScopedResponse(HttpServletResponse response, ServletRequest request, Scope scope) {
        super(response);
        this.request = request;
        this.scope = scope;
    }

    /** Wraps a response, unless it is wrapped from an earlier dispatch. */
    static ServletResponse wrap(ServletResponse response, ServletRequest request, Scope scope) {
        boolean wrapped = response instanceof ScopedResponse
                || (response instanceof ServletResponseWrapper outer && outer.isWrapperFor(ScopedResponse.class));
        return !wrapped && response instanceof HttpServletResponse http
                ? new ScopedResponse(http, request, scope)
                : response;
    }

    @Override
    public void sendError(int status) throws IOException {
        super.sendError(status);
        expectErrorPage();
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        super.sendError(status, message);
        expectErrorPage();
    }

    /** The leases are looked up, since an application that keeps this response must not keep them from lapsing. */
    private void expectErrorPage() {
        RequestScope held = RequestScope.of(request);
        if (held != null && held.scope.equals(scope)) {
            held.expectErrorPage();
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        ServletOutputStream actual = super.getOutputStream();
        ScopedStreams.Output known = output;
        if (known == null || !known.actual.equals(actual)) {
            known = new ScopedStreams.Output(actual, scope);
            output = known;
        }
        return known;
    }
}
