package dev.autoinject.internal.integration.messaging.jms;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.integration.messaging.Deliveries;
import dev.autoinject.internal.integration.messaging.Listeners;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.jms.annotation.JmsListenerConfigurer;
import org.springframework.jms.config.JmsListenerConfigUtils;
import org.springframework.jms.config.JmsListenerEndpointRegistry;

/** Gives JMS listeners their scopes. It comes last, so that other configurers have chosen the registry. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass({JmsListenerConfigurer.class, jakarta.jms.Message.class})
@ConditionalOnBean(name = "autoInjectInjector")
public class JmsScopeAutoConfiguration {
    JmsScopeAutoConfiguration() {}

    @Bean
    JmsListenerConfigurer autoInjectJmsScopes(Container autoInjectContainer) {
        return registrar -> {
            Deliveries deliveries = new Deliveries(autoInjectContainer.scopes());
            registrar.setEndpointRegistry(
                    new Listeners(autoInjectContainer.gateway(), deliveries, new JmsContainers(deliveries))
                            .registry(
                                    JmsListenerEndpointRegistry.class,
                                    registrar.getEndpointRegistry(),
                                    JmsListenerConfigUtils.JMS_LISTENER_ANNOTATION_PROCESSOR_BEAN_NAME,
                                    JmsListenerConfigUtils.JMS_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME));
        };
    }
}
