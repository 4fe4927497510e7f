package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.OrderComparator;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/** Builds the values that hold every match. */
final class Plurals {
    private Plurals() {}

    static Object of(InjectionPoint point, Map<String, Object> instances) {
        Class<?> element = point.element().toClass();
        return switch (point.shape()) {
            case ARRAY -> instances.values().toArray((Object[]) Array.newInstance(element, 0));
            case SET -> new LinkedHashSet<>(instances.values());
            case MAP -> instances;
            case BROADCAST -> broadcast(element, List.copyOf(instances.values()));
            default -> new ArrayList<>(instances.values());
        };
    }

    /** Sorts by Spring's comparator, which also reads the order of a {@code @Bean} method or of a wrapped class. */
    static Map<String, Object> inOrder(Map<Candidate, Object> instances, DefaultListableBeanFactory beanFactory) {
        List<Map.Entry<Candidate, Object>> entries = new ArrayList<>(instances.entrySet());
        if (entries.size() > 1) {
            IdentityHashMap<Object, Candidate> candidates = new IdentityHashMap<>();
            instances.forEach((candidate, instance) -> candidates.put(instance, candidate));
            OrderComparator order = beanFactory.getDependencyComparator() instanceof OrderComparator own
                    ? own
                    : AnnotationAwareOrderComparator.INSTANCE;
            entries.sort(Map.Entry.comparingByValue(order.withSourceProvider(instance ->
                    orderSources(Objects.requireNonNull(candidates.get(instance)), instance, beanFactory))));
        }
        Map<String, Object> sorted = new LinkedHashMap<>();
        entries.forEach(entry -> sorted.put(entry.getKey().name(), entry.getValue()));
        return sorted;
    }

    private static Object[] orderSources(Candidate candidate, Object instance, BeanFactory beanFactory) {
        List<Object> sources = new ArrayList<>();
        RootBeanDefinition definition = Beans.definitionOf(beanFactory, candidate.name());
        boolean ordersItself = instance instanceof Ordered && candidate.service() != null;
        if (definition != null
                && !ordersItself
                && definition.getAttribute(AbstractBeanDefinition.ORDER_ATTRIBUTE) instanceof Integer order) {
            sources.add((Ordered) () -> order);
        }
        if (definition != null && definition.getResolvedFactoryMethod() != null) {
            sources.add(definition.getResolvedFactoryMethod());
        }
        Class<?> type =
                candidate.service() == null && definition != null ? definition.getTargetType() : candidate.type();
        if (!ordersItself && type != null && type != instance.getClass()) {
            sources.add(type);
        }
        return sources.toArray();
    }

    private static Object broadcast(Class<?> type, List<Object> receivers) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
                return switch (method.getName()) {
                    case "equals" -> self == arguments[0];
                    case "hashCode" -> System.identityHashCode(self);
                    default -> "Broadcast to " + receivers.size() + " " + type.getSimpleName();
                };
            }
            for (Object receiver : receivers) {
                Calls.invoke(receiver, method, arguments);
            }
            return null;
        });
    }
}
