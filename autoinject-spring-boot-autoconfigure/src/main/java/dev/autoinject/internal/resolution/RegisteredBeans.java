package dev.autoinject.internal.resolution;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The part of a {@link Revision} that says which definitions and singletons a bean factory and its ancestors had. */
@SuppressWarnings("ReferenceEquality")
final class RegisteredBeans {
    private final DefaultListableBeanFactory beanFactory;
    private final boolean readsFields;
    private final int singletonCount;
    private final NameList definitions;
    private final NameList manual;

    /** The singletons without a definition. The references are weak, since a cache may keep an old revision for long. */
    private final Map<String, WeakReference<@Nullable Object>> manualObjects;

    private final @Nullable RegisteredBeans parent;

    /** One of Spring's collections, which it changes in place until it creates its first bean, and a copy. */
    private record NameList(Collection<String> source, List<String> copy) {
        static NameList of(Collection<String> source, @Nullable NameList earlier) {
            return earlier != null && earlier.isFrom(source) ? earlier : new NameList(source, new ArrayList<>(source));
        }

        boolean isFrom(Collection<String> present) {
            return present == source && present.size() == copy.size();
        }

        boolean startsWith(NameList earlier) {
            int length = earlier.copy.size();
            return this == earlier
                    || (copy.size() >= length && copy.subList(0, length).equals(earlier.copy));
        }

        List<String> after(NameList earlier) {
            return copy.subList(earlier.copy.size(), copy.size());
        }
    }

    /** Records the present state, sharing with an earlier record whatever has not changed. */
    RegisteredBeans(DefaultListableBeanFactory beanFactory, boolean readsFields, @Nullable RegisteredBeans earlier) {
        this.beanFactory = beanFactory;
        this.readsFields = readsFields;
        this.singletonCount = singletonCount();
        this.definitions = NameList.of(definitionNames(), earlier == null ? null : earlier.definitions);
        this.manual = NameList.of(manualSingletonNames(), earlier == null ? null : earlier.manual);
        this.manualObjects = earlier != null && earlier.manual == manual ? earlier.manualObjects : objectsOf(manual);
        this.parent = beanFactory.getParentBeanFactory() instanceof DefaultListableBeanFactory above
                ? new RegisteredBeans(above, readsFields, earlier == null ? null : earlier.parent)
                : null;
    }

    private int singletonCount() {
        return readsFields ? FactoryFields.singletonCount(beanFactory) : beanFactory.getSingletonCount();
    }

    private Collection<String> definitionNames() {
        return readsFields ? FactoryFields.definitionNames(beanFactory) : List.of(beanFactory.getBeanDefinitionNames());
    }

    private Collection<String> manualSingletonNames() {
        if (readsFields) {
            return FactoryFields.manualSingletonNames(beanFactory);
        }
        List<String> names = new ArrayList<>();
        beanFactory.getBeanNamesIterator().forEachRemaining(names::add);
        names.removeIf(beanFactory::containsBeanDefinition);
        return names;
    }

    private Map<String, WeakReference<@Nullable Object>> objectsOf(NameList names) {
        Map<String, WeakReference<@Nullable Object>> objects = new HashMap<>();
        names.copy().forEach(name -> objects.put(name, new WeakReference<>(singleton(name))));
        return objects;
    }

    /** Asked for a singleton that is still being created, {@code getSingleton} would run post-processors. */
    private @Nullable Object singleton(String name) {
        return beanFactory.containsSingleton(name) ? beanFactory.getSingleton(name) : null;
    }

    boolean areStillRegistered() {
        return singletonCount() == singletonCount
                && (readsFields ? hasSameCollections() : hasSameContents())
                && (parent == null || parent.areStillRegistered());
    }

    private boolean hasSameCollections() {
        return definitions.isFrom(definitionNames()) && manual.isFrom(manualSingletonNames());
    }

    private boolean hasSameContents() {
        return definitions.copy().equals(List.copyOf(definitionNames()))
                && manual.copy().equals(List.copyOf(manualSingletonNames()))
                && hasSameManualObjects();
    }

    /** The names alone do not show that the last singleton was destroyed and another registered in its place. */
    private boolean hasSameManualObjects() {
        return manualObjects.entrySet().stream()
                .allMatch(entry -> entry.getValue().refersTo(singleton(entry.getKey())));
    }

    /** Returns the names that this factory has gained, or {@code null} if it lost any or an ancestor's changed. */
    @Nullable
    List<String> addedSince(RegisteredBeans earlier) {
        if (!definitions.startsWith(earlier.definitions)
                || !manual.startsWith(earlier.manual)
                || (manual != earlier.manual && !earlier.hasSameManualObjects())) {
            return null;
        }
        if (parent != null && (earlier.parent == null || !List.of().equals(parent.addedSince(earlier.parent)))) {
            return null;
        }
        List<String> added = new ArrayList<>(definitions.after(earlier.definitions));
        added.addAll(manual.after(earlier.manual));
        return added;
    }
}
