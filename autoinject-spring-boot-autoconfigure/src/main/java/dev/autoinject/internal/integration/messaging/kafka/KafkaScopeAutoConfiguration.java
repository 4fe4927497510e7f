package dev.autoinject.internal.integration.messaging.kafka;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.integration.messaging.Deliveries;
import dev.autoinject.internal.integration.messaging.Listeners;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.kafka.annotation.KafkaListenerConfigurer;
import org.springframework.kafka.config.KafkaListenerConfigUtils;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;

/** Gives Kafka listeners their scopes. It comes last, so that other configurers have chosen the registry. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(KafkaListenerConfigurer.class)
@ConditionalOnBean(name = "autoInjectInjector")
public class KafkaScopeAutoConfiguration {
    KafkaScopeAutoConfiguration() {}

    @Bean
    KafkaListenerConfigurer autoInjectKafkaScopes(Container autoInjectContainer) {
        return registrar -> {
            Deliveries deliveries = new Deliveries(autoInjectContainer.scopes());
            registrar.setEndpointRegistry(new Listeners(
                            autoInjectContainer.gateway(),
                            deliveries,
                            new KafkaContainers(autoInjectContainer.scopes(), deliveries))
                    .registry(
                            KafkaListenerEndpointRegistry.class,
                            registrar.getEndpointRegistry(),
                            KafkaListenerConfigUtils.KAFKA_LISTENER_ANNOTATION_PROCESSOR_BEAN_NAME,
                            KafkaListenerConfigUtils.KAFKA_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME));
        };
    }
}
