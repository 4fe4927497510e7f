package dev.autoinject.internal.registration;

import dev.autoinject.Service;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.FactoryMethod;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.FactoryWording;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Catalog;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotation;

/** Gives each interface that a service names as its factory a bean definition. */
final class Factories {
    private final Container container;
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final Map<Class<?>, String> names = new LinkedHashMap<>();
    private final Map<Class<?>, ServiceDefinition> products = new HashMap<>();

    Factories(Container container) {
        this.container = container;
        this.beanFactory = container.resolution().beanFactory();
        this.catalog = container.resolution().catalog();
    }

    /** Registers the factory that an annotation names, early enough for conditions and test doubles to see it. */
    void declare(MergedAnnotation<Service> annotation) {
        Class<?> factory = ServiceDefinition.factoryIn(annotation);
        if (factory != null && FactoryMethod.isImplementable(factory)) {
            names.computeIfAbsent(factory, this::register);
        }
    }

    private <T> String register(Class<T> factory) {
        String name = Definitions.freeName(factory, beanFactory);
        beanFactory.registerBeanDefinition(name, Definitions.supplied(factory, () -> container.implement(factory)));
        return name;
    }

    /** Ties a service to its factory, if it names one. */
    void link(ServiceDefinition service) {
        Class<?> factory = service.factory();
        if (factory == null) {
            return;
        }
        String name = Names.simple(factory);
        ServiceDefinition earlier = products.putIfAbsent(factory, service);
        if (!FactoryMethod.isImplementable(factory)
                || FactoryMethod.abstractMethodsOf(factory).isEmpty()) {
            products.remove(factory);
            catalog.report(FactoryWording.notAnInterface(service.type().getName(), service.label(), name));
        } else if (earlier != null) {
            catalog.report(Finding.invalid(
                    service.type().getName(),
                    name + " is already the factory of " + earlier.label() + " (name \"" + earlier.name() + "\").",
                    "give each service a factory interface of its own."));
        } else {
            catalog.addFactory(names.computeIfAbsent(factory, this::register), factory, service);
        }
    }

    /** Removes the factories whose services have been removed or overridden since they were declared. */
    void dropUnlinked() {
        names.forEach((factory, name) -> {
            if (!products.containsKey(factory)
                    && beanFactory.containsBeanDefinition(name)
                    && !beanFactory.containsSingleton(name)) {
                beanFactory.removeBeanDefinition(name);
            }
        });
    }
}
