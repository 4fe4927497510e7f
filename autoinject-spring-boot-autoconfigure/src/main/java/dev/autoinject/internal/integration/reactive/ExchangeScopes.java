package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.Scopes;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import reactor.core.publisher.Mono;

/** Opens a scope round the whole exchange, its filters and exception handlers included. */
record ExchangeScopes(Scopes scopes) implements HttpHandlerDecoratorFactory {
    @Override
    public HttpHandler apply(HttpHandler handler) {
        return (request, response) -> Mono.defer(() -> {
            Scope scope = scopes.open();
            return Mono.defer(() -> handler.handle(request, response))
                    .contextWrite(context -> context.put(CarriedScope.KEY, CarriedScope.of(scope, null)))
                    .doFinally(signal -> scope.release());
        });
    }
}
