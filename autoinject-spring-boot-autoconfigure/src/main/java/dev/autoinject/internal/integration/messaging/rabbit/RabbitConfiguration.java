package dev.autoinject.internal.integration.messaging.rabbit;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.registration.EarlyRegistration;
import org.springframework.amqp.rabbit.annotation.RabbitListenerConfigurer;
import org.springframework.amqp.rabbit.config.RabbitListenerConfigUtils;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistrar;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.annotation.Bean;

/** Gives RabbitMQ listeners their scopes. */
public class RabbitConfiguration {
    RabbitConfiguration() {}

    /** Our configurer comes last, so that the others have chosen the registry. */
    @Bean
    static BeanDefinitionRegistryPostProcessor autoInjectRabbit() {
        return registry -> EarlyRegistration.registerLast(
                registry,
                "autoInjectRabbitScopes",
                Configurer.class,
                () -> new Configurer(Container.of(registry).gateway()));
    }

    private record Configurer(Gateway gateway) implements RabbitListenerConfigurer {
        @Override
        public void configureRabbitListeners(RabbitListenerEndpointRegistrar registrar) {
            if (!gateway.isInUse()) {
                return;
            }
            DeliveryTracker deliveries = new DeliveryTracker(gateway.scopes());
            registrar.setEndpointRegistry(new Listeners(gateway, deliveries, new RabbitContainers(deliveries))
                    .registry(
                            RabbitListenerEndpointRegistry.class,
                            registrar.getEndpointRegistry(),
                            RabbitListenerConfigUtils.RABBIT_LISTENER_ANNOTATION_PROCESSOR_BEAN_NAME,
                            RabbitListenerConfigUtils.RABBIT_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME));
        }
    }
}
