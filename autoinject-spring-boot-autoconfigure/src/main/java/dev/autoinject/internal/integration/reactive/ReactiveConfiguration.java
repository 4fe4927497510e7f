package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.container.Container;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;

/** Gives every WebFlux exchange a scope. */
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
public class ReactiveConfiguration {
    @Bean
    HttpHandlerDecoratorFactory autoInjectExchangeScopes(Container autoInjectContainer) {
        return new ExchangeScopes(autoInjectContainer.gateway());
    }

    @Bean
    static HandlerArgumentsPostProcessor autoInjectReactiveHandlerArguments(Container autoInjectContainer) {
        return new HandlerArgumentsPostProcessor(autoInjectContainer.gateway());
    }

    @Bean
    PropagationCheck autoInjectPropagationCheck(Container autoInjectContainer) {
        return new PropagationCheck(autoInjectContainer.gateway());
    }
}
