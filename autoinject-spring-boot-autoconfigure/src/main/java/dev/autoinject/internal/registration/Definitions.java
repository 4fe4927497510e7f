package dev.autoinject.internal.registration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionReaderUtils;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Questions about bean definitions that load no class. */
final class Definitions {
    private Definitions() {}

    /** Returns the class that a definition constructs, or {@code null} if a factory method makes the bean. */
    static @Nullable String classNameOf(BeanDefinition definition) {
        return definition.getFactoryMethodName() == null && !definition.isAbstract()
                ? definition.getBeanClassName()
                : null;
    }

    static MergedAnnotations annotationsOf(BeanDefinition definition) {
        if (classNameOf(definition) != null) {
            if (definition instanceof AnnotatedBeanDefinition annotated) {
                return annotated.getMetadata().getAnnotations();
            }
            if (definition instanceof AbstractBeanDefinition loaded && loaded.hasBeanClass()) {
                return MergedAnnotations.from(loaded.getBeanClass());
            }
        }
        return MergedAnnotations.of(List.of());
    }

    /** Returns the first bean name of each class that some definition constructs. */
    static Map<String, String> namesByClass(BeanDefinitionRegistry registry) {
        Map<String, String> names = new HashMap<>();
        for (String name : registry.getBeanDefinitionNames()) {
            String className = classNameOf(registry.getBeanDefinition(name));
            if (className != null) {
                names.putIfAbsent(className, name);
            }
        }
        return names;
    }

    /** Returns whether nothing but its class says how the bean is made. */
    static boolean isPlain(BeanDefinition definition) {
        return definition instanceof AbstractBeanDefinition known
                && classNameOf(known) != null
                && known.getParentName() == null
                && known.getInstanceSupplier() == null
                && !known.hasConstructorArgumentValues()
                && !known.hasMethodOverrides();
    }

    static <T> RootBeanDefinition supplied(Class<T> type, Supplier<T> supplier) {
        RootBeanDefinition definition = new RootBeanDefinition(type, supplier);
        // Spring AOT cannot write a supplier out, so such a definition is registered again at run time.
        definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
        return definition;
    }

    static String freeName(Class<?> type, BeanDefinitionRegistry registry) {
        String name = StringUtils.uncapitalizeAsProperty(ClassUtils.getShortName(type));
        return registry.isBeanNameInUse(name) ? BeanDefinitionReaderUtils.uniqueBeanName(name, registry) : name;
    }
}
