package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.reliance.Reliance;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.HierarchicalMessageSource;
import org.springframework.context.LifecycleProcessor;
import org.springframework.context.MessageSource;
import org.springframework.context.event.ApplicationEventMulticaster;
import org.springframework.core.ResolvableType;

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

    SpringSupplied(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    /** Returns whether the value is a {@code @Value}, or is or holds an object such as the context or the request. */
    boolean covers(InjectionPoint point) {
        ResolvableType type = point.shape().isPlural() ? point.type() : point.wanted();
        Class<?> raw = type.toClass();
        boolean collectedBySpring = point.shape().isPlural()
                && point.shape() != Shape.BROADCAST
                && raw != Iterable.class
                && !point.isWrapped()
                && point.site().descriptor() != null;
        return raw == org.springframework.beans.factory.InjectionPoint.class
                || raw == DependencyDescriptor.class
                || isResolvable(raw)
                || (collectedBySpring && isResolvable(point.wanted().toClass()))
                || beanFactory.getAutowireCandidateResolver().getSuggestedValue(new PointDescriptor(point, type))
                        != null;
    }

    private boolean isResolvable(Class<?> type) {
        if (!Reliance.RESOLVABLE_DEPENDENCIES.isAvailable()) {
            return new WithoutBeans(beanFactory).resolves(type);
        }
        Map<?, ?> resolvable =
                Reliance.RESOLVABLE_DEPENDENCIES.require().read(beanFactory, "resolvableDependencies", Map.class);
        for (Map.Entry<?, ?> entry : resolvable.entrySet()) {
            if (((Class<?>) entry.getKey()).isAssignableFrom(type)
                    && (type.isInstance(entry.getValue()) || entry.getValue() instanceof ObjectFactory)) {
                return true;
            }
        }
        return false;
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

    /** A copy of a bean factory's configuration. It has no beans, so any candidate that it finds is a resolvable dependency. */
    @SuppressWarnings("serial")
    private static final class WithoutBeans extends DefaultListableBeanFactory {
        WithoutBeans(DefaultListableBeanFactory original) {
            copyConfigurationFrom(original);
        }

        boolean resolves(Class<?> type) {
            InjectionPoint point = InjectionPoint.lookup(ResolvableType.forRawClass(type), null, false);
            try {
                return !findAutowireCandidates(null, type, new PointDescriptor(point, point.type()))
                        .isEmpty();
            } catch (IllegalStateException notNow) {
                // A factory is registered for the type, and has no object at present, as outside a web request.
                return true;
            }
        }
    }
}
