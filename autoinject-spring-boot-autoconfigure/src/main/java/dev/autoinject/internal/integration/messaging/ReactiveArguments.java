package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.container.Gateway;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.invocation.reactive.AbstractMethodMessageHandler;
import org.springframework.messaging.handler.invocation.reactive.HandlerMethodArgumentResolver;
import reactor.core.publisher.Mono;

/** Supplies the {@code @Inject} parameters of reactive message handlers, such as RSocket's, which would bind the payload. */
record ReactiveArguments(InjectedArguments arguments) implements HandlerMethodArgumentResolver {
    static void addTo(Object dispatcher, Gateway gateway) {
        ((AbstractMethodMessageHandler<?>) dispatcher)
                .getArgumentResolverConfigurer()
                .addCustomResolver(new ReactiveArguments(new InjectedArguments(gateway)));
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return arguments.supportsParameter(parameter);
    }

    @Override
    public Mono<Object> resolveArgument(MethodParameter parameter, Message<?> message) {
        return Mono.justOrEmpty(arguments.resolveArgument(parameter, message));
    }
}
