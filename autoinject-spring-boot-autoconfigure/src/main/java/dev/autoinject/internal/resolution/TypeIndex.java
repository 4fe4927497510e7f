package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ServiceDefinition;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartFactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Bean names by type. Spring tests every definition for each new type, which is quadratic over a whole graph. */
final class TypeIndex {
    private final Map<Class<?>, List<String>> names = new HashMap<>();
    private final Map<String, Class<?>> types = new HashMap<>();
    private final Set<Class<?>> looselyDeclared = new HashSet<>();
    private final int definitionCount;
    private boolean anyUntyped;
    private boolean anyPersistence;

    TypeIndex(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.definitionCount = beanFactory.getBeanDefinitionCount();
        for (BeanFactory level = beanFactory;
                level instanceof ConfigurableListableBeanFactory factory;
                level = factory.getParentBeanFactory()) {
            factory.getBeanNamesIterator().forEachRemaining(name -> {
                if (!types.containsKey(name)) {
                    index(factory, name, catalog.find(name));
                }
            });
        }
    }

    private void index(ConfigurableListableBeanFactory factory, String name, @Nullable ServiceDefinition service) {
        if (service != null && service.kind() != ServiceDefinition.Kind.REPLACED) {
            add(name, service.type());
            return;
        }
        BeanDefinition definition = factory.containsBeanDefinition(name) ? factory.getMergedBeanDefinition(name) : null;
        if (definition != null && definition.isAbstract()) {
            return;
        }
        Class<?> type = Beans.typeOf(factory, name);
        boolean factoryBean = type != null
                ? factory.isFactoryBean(name)
                : Beans.typeOf(factory, BeanFactory.FACTORY_BEAN_PREFIX + name) != null;
        if (type == null) {
            anyUntyped |= factoryBean;
        } else {
            add(name, type);
            if (definition != null
                    && (factoryBean || definition.getFactoryMethodName() != null)
                    && definition.isSingleton()
                    && !factory.containsSingleton(name)) {
                looselyDeclared.add(type);
            }
        }
        Class<?> factoryType = factoryBean ? Beans.typeOf(factory, BeanFactory.FACTORY_BEAN_PREFIX + name) : null;
        if (factoryType != null) {
            noteFurtherProducts(factoryType);
            String factoryName = BeanFactory.FACTORY_BEAN_PREFIX + name;
            types.put(factoryName, factoryType);
            Hierarchy.supertypes(factoryType).stream()
                    .filter(each -> type == null || !each.isAssignableFrom(type))
                    .forEach(each -> names.computeIfAbsent(each, key -> new ArrayList<>(1))
                            .add(factoryName));
        }
    }

    /** Since Spring 7 a factory bean can offer further types once it exists, as JPA's does the {@code EntityManager}. */
    private void noteFurtherProducts(Class<?> factoryType) {
        Method supportsType = SmartFactoryBean.class.isAssignableFrom(factoryType)
                ? ClassUtils.getMethodIfAvailable(factoryType, "supportsType", Class.class)
                : null;
        if (supportsType != null && supportsType.getDeclaringClass() != SmartFactoryBean.class) {
            boolean orm = supportsType.getDeclaringClass().getName().startsWith("org.springframework.orm.");
            anyPersistence |= orm;
            anyUntyped |= !orm;
        }
    }

    private void add(String name, Class<?> type) {
        types.put(name, type);
        Hierarchy.supertypes(type)
                .forEach(each ->
                        names.computeIfAbsent(each, key -> new ArrayList<>(1)).add(name));
    }

    List<String> namesOf(Class<?> type) {
        return names.getOrDefault(ClassUtils.resolvePrimitiveIfNecessary(type), List.of());
    }

    @Nullable
    Class<?> typeOf(String name) {
        return types.get(name);
    }

    int definitionCount() {
        return definitionCount;
    }

    /** Returns whether a bean that does not exist yet may turn out to be of the type. */
    boolean mayAppear(Class<?> type) {
        return anyUntyped
                || (anyPersistence && type.getName().matches("(jakarta\\.persistence|org\\.hibernate)\\..*"))
                || Hierarchy.supertypes(type).stream().anyMatch(each -> each != type && looselyDeclared.contains(each));
    }
}
