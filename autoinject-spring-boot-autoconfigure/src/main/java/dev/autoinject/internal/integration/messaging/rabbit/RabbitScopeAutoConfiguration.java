package dev.autoinject.internal.integration.messaging.rabbit;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.integration.messaging.Deliveries;
import dev.autoinject.internal.integration.messaging.Listeners;
import org.springframework.amqp.rabbit.annotation.RabbitListenerConfigurer;
import org.springframework.amqp.rabbit.config.RabbitListenerConfigUtils;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;

/** Gives RabbitMQ listeners their scopes. It comes last, so that other configurers have chosen the registry. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(RabbitListenerConfigurer.class)
@ConditionalOnBean(name = "autoInjectInjector")
public class RabbitScopeAutoConfiguration {
    RabbitScopeAutoConfiguration() {}

    @Bean
    RabbitListenerConfigurer autoInjectRabbitScopes(Container autoInjectContainer) {
        return registrar -> {
            Deliveries deliveries = new Deliveries(autoInjectContainer.scopes());
            registrar.setEndpointRegistry(
                    new Listeners(autoInjectContainer.gateway(), deliveries, new RabbitContainers(deliveries))
                            .registry(
                                    RabbitListenerEndpointRegistry.class,
                                    registrar.getEndpointRegistry(),
                                    RabbitListenerConfigUtils.RABBIT_LISTENER_ANNOTATION_PROCESSOR_BEAN_NAME,
                                    RabbitListenerConfigUtils.RABBIT_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME));
        };
    }
}
