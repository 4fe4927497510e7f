package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Candidate;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.Ordered;

/** Builds one point's collection for instance after instance. It sorts again only when the order could have changed. */
public final class Gathering {
    private final DefaultListableBeanFactory beanFactory;
    private final List<Candidate> candidates;
    private final Shape shape;
    private final Object[] emptyArray;
    private volatile @Nullable Sorted last;

    /** The places of the elements in their order, and all that this was read from. */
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

    /** Creates the gathering of a point that it {@link #serves}. */
    public Gathering(DefaultListableBeanFactory beanFactory, InjectionPoint point, List<Candidate> candidates) {
        this.beanFactory = beanFactory;
        this.candidates = candidates;
        this.shape = point.shape();
        this.emptyArray = (Object[]) Array.newInstance(point.element().toClass(), 0);
    }

    /** Returns whether it builds what the point would get. Spring sorts only its own lists and arrays, and has no empty ones. */
    public static boolean serves(InjectionPoint point, List<Candidate> candidates) {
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

    /** Returns the collection of the candidates' instances, which are given in the candidates' order. */
    public Object of(Object[] instances) {
        Sorted sorted = last;
        if (sorted == null || !sorted.holdsFor(instances)) {
            sorted = sort(instances);
            last = sorted;
        }
        if (shape == Shape.MAP) {
            Map<String, Object> byName = new LinkedHashMap<>();
            for (int place : sorted.places()) {
                byName.put(candidates.get(place).name(), instances[place]);
            }
            return byName;
        }
        Collection<Object> all = shape == Shape.SET ? new LinkedHashSet<>() : new ArrayList<>(instances.length);
        for (int place : sorted.places()) {
            all.add(instances[place]);
        }
        return shape == Shape.ARRAY ? all.toArray(Arrays.copyOf(emptyArray, instances.length)) : all;
    }

    private Sorted sort(Object[] instances) {
        Map<Candidate, Object> byCandidate = new LinkedHashMap<>();
        for (int i = 0; i < instances.length; i++) {
            byCandidate.put(candidates.get(i), instances[i]);
        }
        List<String> names = candidates.stream().map(Candidate::name).toList();
        return new Sorted(
                Arrays.stream(instances).map(Object::getClass).toArray(Class<?>[]::new),
                Arrays.stream(instances).mapToInt(Gathering::orderOf).toArray(),
                Plurals.inOrder(byCandidate, beanFactory).keySet().stream()
                        .mapToInt(names::indexOf)
                        .toArray());
    }

    private static int orderOf(Object instance) {
        return instance instanceof Ordered ordered ? ordered.getOrder() : 0;
    }
}
