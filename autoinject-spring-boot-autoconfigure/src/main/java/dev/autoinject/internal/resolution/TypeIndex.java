package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ServiceDefinition;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartFactoryBean;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.InstanceSupplier;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Bean names by type. Spring tests every definition for each new type, which is quadratic over a whole graph. A bean is
 * filed under the type that it declares, and under its real one once it exists.
 */
final class TypeIndex {
    private static final Log logger = LogFactory.getLog(TypeIndex.class);

    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;

    /** A list is replaced when anything about its beans changes, so the same list object means the same beans. */
    private final Map<Class<?>, List<String>> names = new ConcurrentHashMap<>();

    private final Map<String, Class<?>> types = new ConcurrentHashMap<>();

    /** The singletons whose real class is yet to be seen, with their factories. */
    private final Map<String, ConfigurableListableBeanFactory> unseen = new ConcurrentHashMap<>();
    /** The factory beans that Spring has to ask, with the type that they declare. */
    private final Map<String, Class<?>> opaque = new ConcurrentHashMap<>();

    private final Set<Class<?>> looselyDeclared = ConcurrentHashMap.newKeySet();
    private volatile boolean anyPersistence;
    private boolean shared;

    TypeIndex(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;

        Set<String> seen = new HashSet<>();
        forEachBean((name, factory) -> {
            // An alias hides an ancestor's bean as well.
            if (seen.add(name) && (factory == beanFactory || !beanFactory.containsLocalBean(name))) {
                index(name, factory);
            }
        });
        shared = true;
    }

    private void forEachBean(BiConsumer<String, ConfigurableListableBeanFactory> action) {
        for (BeanFactory level = beanFactory;
                level instanceof ConfigurableListableBeanFactory factory;
                level = factory.getParentBeanFactory()) {
            factory.getBeanNamesIterator().forEachRemaining(name -> action.accept(name, factory));
        }
    }

    /** Returns whether a new bean of this name would take the place of an ancestor's. */
    boolean hides(String name) {
        return types.containsKey(name);
    }

    void add(String name) {
        index(name, beanFactory);
    }

    private void index(String name, ConfigurableListableBeanFactory factory) {
        ServiceDefinition service = catalog.find(name);
        if (service != null && service.isClosedForm()) {
            return;
        }
        if (service != null && service.kind() != ServiceDefinition.Kind.REPLACED) {
            file(name, service.type());
            return;
        }
        RootBeanDefinition definition = Beans.definitionOf(factory, name);
        if (!factory.containsLocalBean(name) || (definition != null && definition.isAbstract())) {
            return;
        }
        boolean exists = factory.containsSingleton(name);
        // A scoped proxy's factory declares Object, but its definition names the bean behind it.
        BeanDefinitionHolder behind = definition == null || exists ? null : definition.getDecoratedDefinition();
        boolean proxy = behind != null && factory.containsBeanDefinition(behind.getBeanName());
        Class<?> type = Beans.typeOf(factory, behind != null && proxy ? behind.getBeanName() : name);
        Class<?> factoryType = Beans.factoryTypeOf(factory, name, type);
        if (type != null) {
            file(name, type);
        }
        if (factoryType != null) {
            fileFactory(name, factoryType, type, exists || proxy);
        }
        if (definition != null && definition.isSingleton() && !exists && isLoose(definition, factoryType)) {
            unseen.put(name, factory);
            if (type != null && !proxy) {
                looselyDeclared.add(type);
            }
        }
    }

    private static boolean isLoose(RootBeanDefinition definition, @Nullable Class<?> factoryType) {
        Supplier<?> supplier = definition.getInstanceSupplier();
        return factoryType != null
                || definition.getFactoryMethodName() != null
                || (supplier != null
                        && !(supplier instanceof InstanceSupplier<?> known && known.getFactoryMethod() == null));
    }

    private void fileFactory(String name, Class<?> factoryType, @Nullable Class<?> product, boolean productIsKnown) {
        String factoryName = BeanFactory.FACTORY_BEAN_PREFIX + name;
        types.put(factoryName, factoryType);
        Hierarchy.supertypes(factoryType).stream()
                .filter(each -> product == null || !each.isAssignableFrom(product))
                .forEach(each -> fileUnder(each, factoryName));
        // Since Spring 7 a factory bean can offer further types once it exists, as JPA's does the EntityManager.
        Method supportsType = SmartFactoryBean.class.isAssignableFrom(factoryType)
                ? ClassUtils.getMethodIfAvailable(factoryType, "supportsType", Class.class)
                : null;
        boolean several = supportsType != null && supportsType.getDeclaringClass() != SmartFactoryBean.class;
        if (supportsType != null
                && several
                && supportsType.getDeclaringClass().getName().startsWith("org.springframework.orm.")) {
            anyPersistence = true;
        } else if (several || product == null) {
            looselyDeclared.add(Object.class);
        }
        if (several || product == null) {
            opaque.put(name, Object.class);
        } else if (productIsKnown) {
            opaque.remove(name);
        } else {
            opaque.put(name, product);
        }
    }

    private void file(String name, Class<?> type) {
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
        Class<?> before = types.get(name);
        if (before == boxed) {
            return;
        }
        for (Class<?> each : Hierarchy.supertypes(boxed)) {
            if (before != null && each.isAssignableFrom(before)) {
                // The real class may have a qualifier or a priority.
                noteChange(each);
            } else {
                fileUnder(each, name);
            }
        }
        types.put(name, boxed);
    }

    private void fileUnder(Class<?> type, String name) {
        if (!shared) {
            names.computeIfAbsent(type, key -> new ArrayList<>(1)).add(name);
        } else if (!names.getOrDefault(type, List.of()).contains(name)) {
            names.merge(
                    type,
                    List.of(name),
                    (known, added) -> known.contains(name)
                            ? known
                            : Stream.concat(known.stream(), added.stream()).toList());
        }
    }

    private void noteChange(Class<?> type) {
        names.computeIfPresent(type, (key, beans) -> new ArrayList<>(beans));
    }

    /** Has every bean that is no service looked at once more: advice may have changed the class of any. */
    void watchAll() {
        forEachBean((name, factory) -> {
            if (catalog.find(name) == null && (factory == beanFactory || !beanFactory.containsLocalBean(name))) {
                unseen.putIfAbsent(name, factory);
            }
        });
    }

    /** Files the singletons that have been created since the last call under their real classes. */
    void refine() {
        unseen.forEach((name, factory) -> {
            if (factory.containsSingleton(name)) {
                Class<?> declared = types.get(name);
                index(name, factory);
                if (declared != null && !declared.isAssignableFrom(types.getOrDefault(name, declared))) {
                    Hierarchy.supertypes(declared).forEach(this::noteChange);
                }
                unseen.remove(name);
            }
        });
    }

    /** Asks the factory beans that may make a type whether they do. As in Spring, that can create them. */
    void askFactories(Class<?> type) {
        opaque.forEach((name, declared) -> {
            try {
                if (declared != type
                        && declared.isAssignableFrom(type)
                        && beanFactory.isTypeMatch(name, type)
                        && !namesOf(type).contains(name)) {
                    fileUnder(ClassUtils.resolvePrimitiveIfNecessary(type), name);
                    catalog.changes().noteChange();
                }
            } catch (BeanCreationException notYet) {
                logger.debug("Cannot ask the factory bean '" + name + "' for its type yet", notYet);
            }
        });
    }

    List<String> namesOf(Class<?> type) {
        return names.getOrDefault(ClassUtils.resolvePrimitiveIfNecessary(type), List.of());
    }

    @Nullable
    Class<?> typeOf(String name) {
        return types.get(name);
    }

    /** Returns whether a bean does not exist yet, and may turn out to be of a subclass of the type that it declares. */
    boolean mayNarrow(String name) {
        return unseen.containsKey(name)
                && !Modifier.isFinal(types.getOrDefault(name, Object.class).getModifiers());
    }

    /** Returns whether a bean that does not exist yet may turn out to be of the type. */
    boolean mayAppear(Class<?> type) {
        return (anyPersistence && type.getName().matches("(jakarta\\.persistence|org\\.hibernate)\\..*"))
                || Hierarchy.supertypes(type).stream().anyMatch(each -> each != type && looselyDeclared.contains(each));
    }
}
