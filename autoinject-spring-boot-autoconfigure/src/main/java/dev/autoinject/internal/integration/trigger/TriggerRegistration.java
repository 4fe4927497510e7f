package dev.autoinject.internal.integration.trigger;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.Selective;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;

/**
 * Registers the scheduled and message listener methods of scoped and transient services once, on their proxies. Spring
 * would register them for every instance, and not at all until there is one.
 */
public record TriggerRegistration(Gateway gateway) implements BeanFactoryInitializer<ListableBeanFactory> {
    @Override
    public void initialize(ListableBeanFactory ignored) {
        List<ServiceDefinition> services = gateway.services().stream()
                .filter(service -> service.lifetime() != Lifetime.SINGLETON
                        && !gateway.models()
                                .proxyOf(service.type())
                                .registered()
                                .isEmpty())
                .toList();
        if (services.isEmpty()) {
            return;
        }
        Set<String> names = services.stream().map(ServiceDefinition::name).collect(Collectors.toSet());
        List<BeanPostProcessor> processors = gateway.beanFactory().getBeanPostProcessors();
        List<BeanPostProcessor> registering = processors.stream()
                .filter(TriggerRegistration::registersTriggers)
                .toList();
        processors.replaceAll(each -> registersTriggers(each) ? new Guard(each, names, gateway.models()) : each);
        for (ServiceDefinition service : services) {
            Object proxy = gateway.proxyOf(service);
            // An annotation's expression may ask the listener itself, as Kafka's #{__listener.topic} does.
            gateway.scopes().inFresh(() -> {
                registering.forEach(processor -> processor.postProcessAfterInitialization(proxy, service.name()));
                return null;
            });
        }
    }

    /** The JMS, Kafka, RabbitMQ and Pulsar post-processors share no type, only the end of their names. */
    private static boolean registersTriggers(BeanPostProcessor processor) {
        return processor instanceof ScheduledAnnotationBeanPostProcessor
                || Hierarchy.of(processor.getClass()).stream()
                        .anyMatch(type -> type.getName().endsWith("ListenerAnnotationBeanPostProcessor"));
    }

    /** Keeps those services' instances from a post-processor, and lets all other beans through. */
    private record Guard(BeanPostProcessor delegate, Set<String> skipped, ModelCache models)
            implements DestructionAwareBeanPostProcessor, Selective {
        @Override
        public boolean hasInterestIn(Class<?> type) {
            return !models.proxyOf(type).triggered().isEmpty()
                    || !delegate.getClass().getName().startsWith("org.springframework.");
        }

        @Override
        public @Nullable Object postProcessBeforeInitialization(Object bean, String beanName) {
            return delegate.postProcessBeforeInitialization(bean, beanName);
        }

        @Override
        public @Nullable Object postProcessAfterInitialization(Object bean, String beanName) {
            return skipped.contains(beanName) ? bean : delegate.postProcessAfterInitialization(bean, beanName);
        }

        @Override
        public boolean requiresDestruction(Object bean) {
            return delegate instanceof DestructionAwareBeanPostProcessor aware && aware.requiresDestruction(bean);
        }

        @Override
        public void postProcessBeforeDestruction(Object bean, String beanName) {
            if (delegate instanceof DestructionAwareBeanPostProcessor aware) {
                aware.postProcessBeforeDestruction(bean, beanName);
            }
        }
    }
}
