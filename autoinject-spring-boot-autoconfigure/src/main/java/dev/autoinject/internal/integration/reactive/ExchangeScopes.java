package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.scope.LeftOpen;
import dev.autoinject.internal.scope.Scope;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;

/** Opens a scope round the whole exchange, its filters and exception handlers included. */
record ExchangeScopes(Gateway gateway) implements HttpHandlerDecoratorFactory {
    @Override
    public HttpHandler apply(HttpHandler handler) {
        return (request, response) -> Mono.defer(() -> {
            Scope scope = gateway.scopes().open();
            return handle(handler, request, response, scope)
                    .contextWrite(context -> context.put(CarriedScope.KEY, CarriedScope.of(scope, null)))
                    .doFinally(signal -> scope.release());
        });
    }

    /** An event loop serves many users, so a scope that a handler leaves open must not stay on it. */
    private Mono<Void> handle(
            HttpHandler handler, ServerHttpRequest request, ServerHttpResponse response, Scope scope) {
        if (!gateway.isInUse()) {
            return Mono.defer(() -> handler.handle(request, response));
        }
        Mono<Void> handled = Mono.defer(() -> handler.handle(new GuardedRequest(request, scope), response));
        return new Mono<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Void> subscriber) {
                LeftOpen.guard(scope, () -> handled.subscribe(subscriber));
            }
        };
    }
}
