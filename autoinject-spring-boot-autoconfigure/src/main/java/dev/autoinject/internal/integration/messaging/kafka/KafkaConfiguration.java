package dev.autoinject.internal.integration.messaging.kafka;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.registration.EarlyRegistration;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaListenerConfigurer;
import org.springframework.kafka.config.KafkaListenerConfigUtils;
import org.springframework.kafka.config.KafkaListenerEndpointRegistrar;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;

/** Gives Kafka listeners their scopes. */
public class KafkaConfiguration {
    KafkaConfiguration() {}

    /** Our configurer comes last, so that the others have chosen the registry. */
    @Bean
    static BeanDefinitionRegistryPostProcessor autoInjectKafka() {
        return registry -> EarlyRegistration.registerLast(
                registry,
                "autoInjectKafkaScopes",
                Configurer.class,
                () -> new Configurer(Container.of(registry).gateway()));
    }

    private record Configurer(Gateway gateway) implements KafkaListenerConfigurer {
        @Override
        public void configureKafkaListeners(KafkaListenerEndpointRegistrar registrar) {
            if (!gateway.isInUse()) {
                return;
            }
            DeliveryTracker deliveries = new DeliveryTracker(gateway.scopes());
            registrar.setEndpointRegistry(
                    new Listeners(gateway, deliveries, new KafkaContainers(gateway.scopes(), deliveries))
                            .registry(
                                    KafkaListenerEndpointRegistry.class,
                                    registrar.getEndpointRegistry(),
                                    KafkaListenerConfigUtils.KAFKA_LISTENER_ANNOTATION_PROCESSOR_BEAN_NAME,
                                    KafkaListenerConfigUtils.KAFKA_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME));
        }
    }
}
