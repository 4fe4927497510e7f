package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.async.CarriedScope;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.HandlerParameters;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.ScopeEntry;
import org.springframework.core.MethodParameter;
import org.springframework.web.reactive.BindingContext;
import org.springframework.web.reactive.result.method.HandlerMethodArgumentResolver;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Supplies the {@code @Inject} parameters of WebFlux handlers. It reads Reactor's context, so needs no thread-local. */
record HandlerArguments(Gateway gateway) implements HandlerMethodArgumentResolver {
    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return HandlerParameters.isSupplied(parameter);
    }

    @Override
    public Mono<Object> resolveArgument(
            MethodParameter parameter, BindingContext bindingContext, ServerWebExchange exchange) {
        return Mono.deferContextual(context -> {
            ScopeEntry before = CurrentScope.top();
            context.<CarriedScope>getOrEmpty(CarriedScope.KEY)
                    .ifPresent(carried -> CurrentScope.install(carried.detached()));
            try {
                return Mono.justOrEmpty(gateway.argumentFor(parameter));
            } finally {
                CurrentScope.install(before);
            }
        });
    }
}
