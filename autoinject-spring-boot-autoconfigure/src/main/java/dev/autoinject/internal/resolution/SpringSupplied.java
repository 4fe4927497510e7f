package dev.autoinject.internal.resolution;

import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.HierarchicalMessageSource;
import org.springframework.context.LifecycleProcessor;
import org.springframework.context.MessageSource;
import org.springframework.context.event.ApplicationEventMulticaster;

/** Recognises the values that Spring supplies without a bean definition. */
final class SpringSupplied {
    /** Contexts register these as singletons after definitions are validated. */
    private static final Set<String> REGISTERED_LATE = Set.of(
            MessageSource.class.getName(),
            HierarchicalMessageSource.class.getName(),
            ApplicationEventMulticaster.class.getName(),
            LifecycleProcessor.class.getName(),
            "jakarta.servlet.ServletContext",
            "jakarta.servlet.ServletConfig");

    private final DefaultListableBeanFactory beanFactory;
    private final Map<?, ?> resolvable;

    SpringSupplied(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
        // The factory does not list them, and asking it type by type would test every definition each time.
        this.resolvable = (Map<?, ?>)
                Objects.requireNonNull(new DirectFieldAccessor(beanFactory).getPropertyValue("resolvableDependencies"));
    }

    /** Returns whether the value is a {@code @Value}, or an object such as the context or the request. */
    boolean covers(DependencyDescriptor descriptor) {
        Class<?> type = descriptor.getDependencyType();
        if (type == org.springframework.beans.factory.InjectionPoint.class || type == DependencyDescriptor.class) {
            return true;
        }
        for (Map.Entry<?, ?> entry : resolvable.entrySet()) {
            if (((Class<?>) entry.getKey()).isAssignableFrom(type)
                    && (type.isInstance(entry.getValue()) || entry.getValue() instanceof ObjectFactory)) {
                return true;
            }
        }
        return beanFactory.getAutowireCandidateResolver().getSuggestedValue(descriptor) != null;
    }

    static boolean isRegisteredLate(Class<?> type) {
        return REGISTERED_LATE.contains(type.getName());
    }

    /** Returns whether it is a rarer collection interface, such as {@code SortedSet}, which Spring fills itself. */
    static boolean isOtherCollection(Class<?> type) {
        return type.isInterface()
                && type != Map.class
                && type.getPackageName().startsWith("java.")
                && (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type));
    }
}
