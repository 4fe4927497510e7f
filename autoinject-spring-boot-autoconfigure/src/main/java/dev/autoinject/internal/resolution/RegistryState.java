package dev.autoinject.internal.resolution;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Which definitions and singletons a bean factory and its ancestors had at one moment. */
@SuppressWarnings("ReferenceEquality") // Spring replaces its collections of names on each change.
final class RegistryState {
    private final DefaultListableBeanFactory beanFactory;
    private final Map<?, ?> singletons;
    private final int singletonCount;
    private final NameList definitions;
    private final NameList manual;
    private final Map<String, @Nullable Object> manualObjects;
    private final @Nullable RegistryState parent;

    /** One of Spring's collections, which it changes in place until it creates its first bean, and a copy. */
    private record NameList(Collection<String> live, List<String> copy, int size) {
        static NameList of(Collection<String> live, @Nullable NameList earlier) {
            if (earlier != null && earlier.isSameAs(live)) {
                return earlier;
            }
            List<String> copy = new ArrayList<>(live);
            return new NameList(live, copy, copy.size());
        }

        boolean isSameAs(Collection<String> now) {
            return now == live && now.size() == size;
        }

        boolean startsWith(NameList earlier) {
            return this == earlier
                    || (size >= earlier.size && copy.subList(0, earlier.size).equals(earlier.copy));
        }

        List<String> after(NameList earlier) {
            return copy.subList(earlier.size, size);
        }
    }

    /** Notes the present state, sharing with an earlier one whatever has not changed. */
    RegistryState(DefaultListableBeanFactory beanFactory, @Nullable RegistryState earlier) {
        this.beanFactory = beanFactory;
        this.singletons = FactoryInternals.singletons(beanFactory);
        this.singletonCount = singletons.size();
        this.definitions = NameList.of(
                FactoryInternals.definitionNames(beanFactory), earlier == null ? null : earlier.definitions);
        this.manual = NameList.of(
                FactoryInternals.manualSingletonNames(beanFactory), earlier == null ? null : earlier.manual);
        this.manualObjects = earlier != null && earlier.manual == manual ? earlier.manualObjects : objectsOf(manual);
        this.parent = beanFactory.getParentBeanFactory() instanceof DefaultListableBeanFactory above
                ? new RegistryState(above, earlier == null ? null : earlier.parent)
                : null;
    }

    private Map<String, @Nullable Object> objectsOf(NameList names) {
        Map<String, @Nullable Object> objects = new HashMap<>();
        names.copy().forEach(name -> objects.put(name, singletons.get(name)));
        return objects;
    }

    /** The names alone do not show that the last singleton was destroyed and another registered in its place. */
    private boolean hasSwappedSince(RegistryState earlier) {
        return manual != earlier.manual
                && earlier.manualObjects.entrySet().stream()
                        .anyMatch(entry -> manualObjects.get(entry.getKey()) != entry.getValue());
    }

    boolean isCurrent() {
        return singletons.size() == singletonCount
                && definitions.isSameAs(FactoryInternals.definitionNames(beanFactory))
                && manual.live() == FactoryInternals.manualSingletonNames(beanFactory)
                && (parent == null || parent.isCurrent());
    }

    /** Returns the names that this factory has gained, or {@code null} if names were lost or an ancestor's changed. */
    @Nullable
    List<String> addedSince(RegistryState earlier) {
        if (!definitions.startsWith(earlier.definitions)
                || !manual.startsWith(earlier.manual)
                || hasSwappedSince(earlier)) {
            return null;
        }
        if (parent != null && (earlier.parent == null || !List.of().equals(parent.addedSince(earlier.parent)))) {
            return null;
        }
        List<String> added = new ArrayList<>(definitions.after(earlier.definitions));
        added.addAll(manual.after(earlier.manual));
        return added;
    }

    boolean hasLostSingletonsSince(RegistryState earlier) {
        return singletonCount < earlier.singletonCount
                || (parent != null && earlier.parent != null && parent.hasLostSingletonsSince(earlier.parent));
    }
}
