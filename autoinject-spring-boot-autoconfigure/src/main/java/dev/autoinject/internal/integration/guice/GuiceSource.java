package dev.autoinject.internal.integration.guice;

import dev.autoinject.ServiceSource;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Offers the explicit bindings of the Guice injectors that are beans. Just-in-time bindings would match any class. */
public record GuiceSource(ConfigurableListableBeanFactory beanFactory) implements ServiceSource {
    private static final Set<Class<?>> BUILT_IN =
            Set.of(com.google.inject.Injector.class, com.google.inject.Stage.class, java.util.logging.Logger.class);

    @Override
    public Optional<Supplier<?>> find(ResolvableType type, @Nullable String name) {
        if (BUILT_IN.contains(type.toClass())) {
            return Optional.empty();
        }
        for (String beanName :
                BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beanFactory, com.google.inject.Injector.class)) {
            // The services that an injector is built from cannot have its bindings.
            com.google.inject.Injector injector = beanFactory.isCurrentlyInCreation(beanName)
                    ? null
                    : beanFactory.getBean(beanName, com.google.inject.Injector.class);
            for (com.google.inject.Injector level = injector; level != null; level = level.getParent()) {
                for (com.google.inject.Binding<?> binding : level.getBindings().values()) {
                    if (matches(binding.getKey(), type, name)) {
                        return Optional.of(binding.getProvider()::get);
                    }
                }
            }
        }
        return Optional.empty();
    }

    private static boolean matches(com.google.inject.Key<?> key, ResolvableType type, @Nullable String name) {
        boolean named = name == null
                ? key.getAnnotationType() == null
                : com.google.inject.name.Names.named(name).equals(key.getAnnotation());
        return named
                && key.getTypeLiteral().getRawType() == ClassUtils.resolvePrimitiveIfNecessary(type.toClass())
                && type.isAssignableFrom(
                        ResolvableType.forType(key.getTypeLiteral().getType()));
    }
}
