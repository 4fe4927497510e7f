package dev.autoinject.internal.integration.graphql;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import org.springframework.core.PriorityOrdered;
import org.springframework.graphql.server.WebGraphQlInterceptor;
import org.springframework.graphql.server.WebGraphQlRequest;
import org.springframework.graphql.server.WebGraphQlResponse;
import org.springframework.graphql.server.WebSocketGraphQlRequest;
import reactor.core.publisher.Mono;

/** Keeps a WebSocket message's scope until its operation is answered, which may be after the handler has returned. */
record OperationScopes(ScopeManager scopes) implements WebGraphQlInterceptor, PriorityOrdered {
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<WebGraphQlResponse> intercept(WebGraphQlRequest request, Chain chain) {
        Scope scope = request instanceof WebSocketGraphQlRequest ? scopes.current() : null;
        Mono<WebGraphQlResponse> response = chain.next(request);
        Lease lease = scope == null ? null : scope.tryLease();
        if (lease == null) {
            return response;
        }
        // As over HTTP, the scope owns the transients of the operation's handlers.
        return response.contextWrite(context -> context.put(CarriedScope.KEY, CarriedScope.of(scope, null)))
                .doFinally(signal -> lease.abandon());
    }
}
