package dev.autoinject.autoconfigure;

import dev.autoinject.Injector;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.ContainerLifecycle;
import dev.autoinject.internal.integration.task.AsyncPostProcessor;
import dev.autoinject.internal.integration.task.EarlierAsyncProxies;
import dev.autoinject.internal.integration.task.FreshScopePostProcessor;
import dev.autoinject.internal.integration.task.ListenerResults;
import dev.autoinject.internal.integration.task.ScopedScheduling;
import dev.autoinject.internal.integration.trigger.TriggerRegistration;
import dev.autoinject.internal.registration.EarlyRegistration;
import dev.autoinject.internal.spring.DecorationPostProcessor;
import dev.autoinject.internal.spring.DefinitionPostProcessor;
import dev.autoinject.internal.spring.InjectionPostProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;

/** The infrastructure. {@code @Service} imports it too, so lifetimes hold where auto-configuration is absent. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import(Integrations.class)
public class AutoInjectConfiguration {
    AutoInjectConfiguration() {}

    @Bean
    static BeanDefinitionRegistryPostProcessor autoInjectRegistrar() {
        return registry -> {
            EarlyRegistration registration = EarlyRegistration.of(registry);
            registration.run();
            // After the application's own configurers, since those may choose the scheduler.
            EarlyRegistration.registerLast(
                    registry,
                    "autoInjectScheduling",
                    ScopedScheduling.class,
                    () -> new ScopedScheduling(Container.of(registry).gateway()));
            EarlyRegistration.registerLast(
                    registry,
                    "autoInjectListenerResults",
                    ListenerResults.class,
                    () -> new ListenerResults(Container.of(registry).gateway()));
            EarlyRegistration.registerLast(
                    registry,
                    "autoInjectEarlierAsyncProxies",
                    EarlierAsyncProxies.class,
                    () -> new EarlierAsyncProxies(Container.of(registry).gateway()));
            registration.scheduleLifetimes();
        };
    }

    @Bean
    static DefinitionPostProcessor autoInjectDefinitions(Container autoInjectContainer) {
        return autoInjectContainer.definitionPostProcessor();
    }

    @Bean
    static InjectionPostProcessor autoInjectInjection(Container autoInjectContainer) {
        return autoInjectContainer.injectionPostProcessor();
    }

    @Bean
    static DecorationPostProcessor autoInjectDecoration(Container autoInjectContainer) {
        return autoInjectContainer.decorationPostProcessor();
    }

    @Bean
    static AsyncPostProcessor autoInjectAsync(Container autoInjectContainer) {
        return new AsyncPostProcessor(
                autoInjectContainer.gateway(), autoInjectContainer.settings().isTaskExecutorScope());
    }

    @Bean
    static FreshScopePostProcessor autoInjectFreshScopes(Container autoInjectContainer) {
        return new FreshScopePostProcessor(autoInjectContainer.gateway());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Injector autoInjectInjector(Container autoInjectContainer) {
        return autoInjectContainer.injector();
    }

    @Bean
    static ContainerLifecycle autoInjectLifecycle(Container autoInjectContainer) {
        return new ContainerLifecycle(autoInjectContainer);
    }

    @Bean
    static TriggerRegistration autoInjectTriggers(Container autoInjectContainer) {
        return new TriggerRegistration(autoInjectContainer.gateway());
    }
}
