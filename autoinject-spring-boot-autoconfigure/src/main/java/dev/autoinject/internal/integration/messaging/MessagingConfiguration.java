package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.plan.Selective;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.ReactiveMessageHandler;
import org.springframework.messaging.handler.invocation.reactive.AbstractMethodMessageHandler;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;

/** Scopes and {@code @Inject} parameters for the dispatchers of {@code @MessageMapping} methods. */
public class MessagingConfiguration {
    MessagingConfiguration() {}

    @Bean
    static Dispatchers autoInjectMessageDispatchers(Container autoInjectContainer) {
        return new Dispatchers(autoInjectContainer.gateway());
    }

    record Dispatchers(Gateway gateway) implements BeanPostProcessor, Selective {
        @Override
        public boolean hasInterestIn(Class<?> type) {
            return false;
        }

        @Override
        public Object postProcessBeforeInitialization(Object bean, String beanName) {
            // The interface comes first, since the class cannot be loaded without Reactor.
            if (bean instanceof ReactiveMessageHandler
                    && bean instanceof AbstractMethodMessageHandler
                    && gateway.isInUse()) {
                ReactiveArguments.addTo(bean, gateway);
            }
            return bean;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String beanName) {
            if (bean instanceof SimpAnnotationMethodMessageHandler dispatcher && gateway.isInUse()) {
                new StompScopes(gateway, dispatcher).install();
            }
            return bean;
        }
    }
}
