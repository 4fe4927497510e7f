package dev.autoinject.autoconfigure;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.integration.actuator.AutoInjectEndpoint;
import dev.autoinject.internal.integration.actuator.ScopeMeters;
import dev.autoinject.internal.integration.guice.GuiceSource;
import dev.autoinject.internal.registration.EarlyRegistration;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;

/** Sets AutoInject up. It comes first, so that other auto-configurations back off for modules' and libraries' services. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.HIGHEST_PRECEDENCE)
@Import({AutoInjectConfiguration.class, AutoInjectAutoConfiguration.BeforeConditions.class})
public class AutoInjectAutoConfiguration {
    AutoInjectAutoConfiguration() {}

    record BeforeConditions(Environment environment, ResourceLoader resourceLoader)
            implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
            EarlyRegistration registration = EarlyRegistration.of(registry);
            registration.addUnscanned(environment, resourceLoader);
            registration.run();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static class Actuator {
        @Bean
        @ConditionalOnAvailableEndpoint
        AutoInjectEndpoint autoInjectEndpoint(Container autoInjectContainer) {
            return new AutoInjectEndpoint(autoInjectContainer);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class Metrics {
        @Bean
        ScopeMeters autoInjectMeters(Container autoInjectContainer) {
            return new ScopeMeters(autoInjectContainer.scopes());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(com.google.inject.Injector.class)
    static class Guice {
        @Bean
        @ConditionalOnBean(com.google.inject.Injector.class)
        GuiceSource autoInjectGuice(Container autoInjectContainer) {
            return new GuiceSource(autoInjectContainer.resolution().beanFactory());
        }
    }
}
