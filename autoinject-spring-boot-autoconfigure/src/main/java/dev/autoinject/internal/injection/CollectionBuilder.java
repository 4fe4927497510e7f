package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.OrderComparator;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/** Builds the value of a point that takes every match: a list, set, array, map or broadcast, in {@code @Order}. */
public final class CollectionBuilder {
    private final DefaultListableBeanFactory beanFactory;
    private final List<Candidate> candidates;
    private final Shape shape;
    private final Class<?> element;
    private volatile @Nullable Sorted last;

    /** An order of the elements, and all that it was read from. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared or handed out.
    private record Sorted(Class<?>[] classes, int[] orders, int[] places) {
        boolean holdsFor(Object[] instances) {
            for (int i = 0; i < instances.length; i++) {
                if (instances[i].getClass() != classes[i] || orderOf(instances[i]) != orders[i]) {
                    return false;
                }
            }
            return true;
        }
    }

    /** Each method takes one instance for each of these candidates, in the same order. */
    public CollectionBuilder(DefaultListableBeanFactory beanFactory, InjectionPoint point, List<Candidate> candidates) {
        this.beanFactory = beanFactory;
        this.candidates = candidates;
        this.shape = point.shape();
        this.element = point.element().toClass();
    }

    /** Returns whether a plan may use a builder. At Spring's own points only lists and arrays are sorted, and none is empty. */
    public static boolean canBePlanned(InjectionPoint point, List<Candidate> candidates) {
        Class<?> type = point.type().toClass();
        if (point.element().toClass().isPrimitive()) {
            return false;
        }
        if (point.site().origin() == Site.Origin.SPRING) {
            return !candidates.isEmpty() && (type == List.class || type.isArray());
        }
        return switch (point.shape()) {
            case ARRAY, LIST, SET -> true;
            case MAP -> point.type().asMap().resolveGeneric(0) == String.class;
            default -> false;
        };
    }

    Object build(Object[] instances) {
        return arrange(instances, sort(instances));
    }

    /** Builds the value for one consumer after another, and sorts again only when the order could have changed. */
    public Object buildAgain(Object[] instances) {
        Sorted sorted = last;
        if (sorted == null || !sorted.holdsFor(instances)) {
            sorted = new Sorted(
                    Arrays.stream(instances).map(Object::getClass).toArray(Class<?>[]::new),
                    Arrays.stream(instances)
                            .mapToInt(CollectionBuilder::orderOf)
                            .toArray(),
                    sort(instances));
            last = sorted;
        }
        return arrange(instances, sorted.places());
    }

    Map<String, Object> byName(Object[] instances) {
        return byName(instances, sort(instances));
    }

    private Map<String, Object> byName(Object[] instances, int[] places) {
        Map<String, Object> byName = new LinkedHashMap<>();
        for (int place : places) {
            byName.put(candidates.get(place).name(), instances[place]);
        }
        return byName;
    }

    private Object arrange(Object[] instances, int[] places) {
        if (shape == Shape.MAP) {
            return byName(instances, places);
        }
        Collection<Object> all = shape == Shape.SET ? new LinkedHashSet<>() : new ArrayList<>(instances.length);
        for (int place : places) {
            all.add(instances[place]);
        }
        return switch (shape) {
            case ARRAY -> all.toArray((Object[]) Array.newInstance(element, instances.length));
            case BROADCAST -> broadcast(element, List.copyOf(all));
            default -> all;
        };
    }

    /** Returns the instances' indexes, sorted by Spring's comparator. */
    private int[] sort(Object[] instances) {
        if (instances.length < 2) {
            return new int[instances.length];
        }
        IdentityHashMap<Object, Candidate> sources = new IdentityHashMap<>();
        for (int i = 0; i < instances.length; i++) {
            sources.put(instances[i], candidates.get(i));
        }
        OrderComparator order = beanFactory.getDependencyComparator() instanceof OrderComparator own
                ? own
                : AnnotationAwareOrderComparator.INSTANCE;
        Comparator<Object> comparator = order.withSourceProvider(
                instance -> orderSources(Objects.requireNonNull(sources.get(instance)), instance));
        return IntStream.range(0, instances.length)
                .boxed()
                .sorted(Comparator.comparing(index -> instances[index], comparator))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** An order may also stand on the bean's definition, on its {@code @Bean} method, or on the class behind a wrapper. */
    private Object[] orderSources(Candidate candidate, Object instance) {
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

    private static int orderOf(Object instance) {
        return instance instanceof Ordered ordered ? ordered.getOrder() : 0;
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
