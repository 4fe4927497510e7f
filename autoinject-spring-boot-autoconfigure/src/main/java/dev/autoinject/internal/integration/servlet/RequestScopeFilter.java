package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scopes;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;

/** Makes the request's scope current for each dispatch. It opens one itself where no listener runs, as in MockMvc. */
record RequestScopeFilter(Scopes scopes) implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        RequestScope held = RequestScope.hold(request, scopes);
        Frame frame = held.scope.enter();
        try {
            boolean watch = request.getDispatcherType() == DispatcherType.ASYNC && held.isInContainer();
            chain.doFilter(
                    ScopedAsyncRequest.wrap(request, held.scope),
                    watch && response instanceof HttpServletResponse http ? new ErrorWatch(http, held) : response);
        } finally {
            frame.close();
            try {
                held.dispatched(request);
            } finally {
                held.scope.release();
            }
        }
    }

    /** After an async dispatch, Tomcat declares the request complete first and shows its error page second. */
    private static final class ErrorWatch extends HttpServletResponseWrapper {
        private final RequestScope held;

        ErrorWatch(HttpServletResponse response, RequestScope held) {
            super(response);
            this.held = held;
        }

        @Override
        public void sendError(int status) throws IOException {
            super.sendError(status);
            held.expectErrorPage();
        }

        @Override
        public void sendError(int status, String message) throws IOException {
            super.sendError(status, message);
            held.expectErrorPage();
        }
    }
}
