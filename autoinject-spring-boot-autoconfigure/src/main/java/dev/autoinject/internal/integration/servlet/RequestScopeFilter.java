package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.scope.ScopeEntry;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/** Makes the request's scope current for each dispatch. It opens one itself where no listener runs, as in MockMvc. */
record RequestScopeFilter(Gateway gateway) implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        RequestScope held = RequestScope.hold(request, gateway.scopes());
        held.dispatching(request);
        ScopeEntry entry = held.scope.enterForWork();
        try {
            if (gateway.isInUse()) {
                chain.doFilter(
                        ScopedAsyncRequest.wrap(request, held.scope),
                        ScopedResponse.wrap(response, request, held.scope));
            } else {
                chain.doFilter(request, response);
            }
        } catch (IOException | ServletException | RuntimeException | Error failure) {
            if (!response.isCommitted()) {
                held.expectErrorPage();
            }
            throw failure;
        } finally {
            entry.close();
            held.dispatched(request);
        }
    }
}
