package dev.autoinject.internal.integration.messaging.jms;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.registration.EarlyRegistration;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.jms.annotation.JmsListenerConfigurer;
import org.springframework.jms.config.JmsListenerConfigUtils;
import org.springframework.jms.config.JmsListenerEndpointRegistrar;
import org.springframework.jms.config.JmsListenerEndpointRegistry;

/** Gives JMS listeners their scopes. */
public class JmsConfiguration {
    JmsConfiguration() {}

    /** Our configurer comes last, so that the others have chosen the registry. */
    @Bean
    static BeanDefinitionRegistryPostProcessor autoInjectJms() {
        return registry -> EarlyRegistration.registerLast(
                registry,
                "autoInjectJmsScopes",
                Configurer.class,
                () -> new Configurer(Container.of(registry).gateway()));
    }

    private record Configurer(Gateway gateway) implements JmsListenerConfigurer {
        @Override
        public void configureJmsListeners(JmsListenerEndpointRegistrar registrar) {
            if (!gateway.isInUse()) {
                return;
            }
            DeliveryTracker deliveries = new DeliveryTracker(gateway.scopes());
            registrar.setEndpointRegistry(new Listeners(gateway, deliveries, new JmsContainers(deliveries))
                    .registry(
                            JmsListenerEndpointRegistry.class,
                            registrar.getEndpointRegistry(),
                            JmsListenerConfigUtils.JMS_LISTENER_ANNOTATION_PROCESSOR_BEAN_NAME,
                            JmsListenerConfigUtils.JMS_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME));
        }
    }
}
