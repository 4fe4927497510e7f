package dev.autoinject.internal.resolution;

import dev.autoinject.internal.reliance.Reliance;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;

/**
 * Reads the bean factory's private collections through constant handles, which the JIT turns into plain field reads. Use
 * it only once {@link Reliance#CHANGE_DETECTION} is known to be available; that probe has made the same handles.
 */
final class FactoryFields {
    private static final VarHandle DEFINITION_NAMES = handle("beanDefinitionNames");
    private static final VarHandle MANUAL_NAMES = handle("manualSingletonNames");
    private static final VarHandle SINGLETONS = handle("singletonObjects");
    private static final VarHandle PROCESSOR_CACHE = handle("beanPostProcessorCache");

    private FactoryFields() {}

    private static VarHandle handle(String field) {
        return Reliance.CHANGE_DETECTION.require().handle(DefaultListableBeanFactory.class, field);
    }

    @SuppressWarnings("unchecked")
    static List<String> definitionNames(DefaultListableBeanFactory beanFactory) {
        return (List<String>) DEFINITION_NAMES.getVolatile(beanFactory);
    }

    /** Returns the names of the singletons that were registered without a definition. */
    @SuppressWarnings("unchecked")
    static Set<String> manualSingletonNames(DefaultListableBeanFactory beanFactory) {
        return (Set<String>) MANUAL_NAMES.getVolatile(beanFactory);
    }

    /** Returns the post-processors sorted by kind, which Spring drops on each change of them. */
    static @Nullable Object processorCache(AbstractBeanFactory beanFactory) {
        return (Object) PROCESSOR_CACHE.get(beanFactory);
    }

    /** Returns what {@code getSingletonCount()} does, without its lock. */
    static int singletonCount(DefaultSingletonBeanRegistry registry) {
        return ((Map<?, ?>) SINGLETONS.get(registry)).size();
    }
}
