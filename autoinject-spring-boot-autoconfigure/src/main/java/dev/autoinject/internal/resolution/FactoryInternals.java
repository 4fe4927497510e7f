package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.SpringInternals;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ReflectionUtils;

/**
 * What choosing a bean relies on that Spring does not promise. Each is found, and tried on a scratch bean factory, when
 * the first context starts, so a Spring version that breaks one stops start-up.
 */
public final class FactoryInternals {
    private static final VarHandle DEFINITION_NAMES =
            field(DefaultListableBeanFactory.class, "beanDefinitionNames", List.class);
    private static final VarHandle MANUAL_NAMES =
            field(DefaultListableBeanFactory.class, "manualSingletonNames", Set.class);
    private static final VarHandle RESOLVABLE =
            field(DefaultListableBeanFactory.class, "resolvableDependencies", Map.class);
    private static final VarHandle SINGLETONS =
            field(DefaultSingletonBeanRegistry.class, "singletonObjects", Map.class);
    private static final VarHandle PROCESSORS =
            field(AbstractBeanFactory.class, "beanPostProcessorCache", typeOfProcessors());
    private static final Method DETERMINE = SpringInternals.method(
            DefaultListableBeanFactory.class, "determineAutowireCandidate", Map.class, DependencyDescriptor.class);
    private static final Class<?> STREAM_DESCRIPTOR = nested("StreamDependencyDescriptor");
    private static final Class<?> NULL_BEAN = nullBeanClass();

    static {
        requireChangesToShow(new DefaultListableBeanFactory());
    }

    private FactoryInternals() {}

    /** Returns whether a bean is Spring's stand-in for the {@code null} that a factory method returned. */
    public static boolean isNullBean(Object bean) {
        return bean.getClass() == NULL_BEAN;
    }

    @SuppressWarnings("unchecked")
    static List<String> definitionNames(DefaultListableBeanFactory beanFactory) {
        return (List<String>) DEFINITION_NAMES.getVolatile(beanFactory);
    }

    @SuppressWarnings("unchecked")
    static Set<String> manualSingletonNames(DefaultListableBeanFactory beanFactory) {
        return (Set<String>) MANUAL_NAMES.getVolatile(beanFactory);
    }

    /** Returns the post-processors by kind, which Spring drops on each change of them. */
    static @Nullable Object sortedProcessors(AbstractBeanFactory beanFactory) {
        return (Object) PROCESSORS.get(beanFactory);
    }

    private static Class<?> typeOfProcessors() {
        Field field = ReflectionUtils.findField(AbstractBeanFactory.class, "beanPostProcessorCache");
        return field == null ? Object.class : field.getType();
    }

    /** Returns the live map, since the public count takes a lock. */
    static Map<?, ?> singletons(DefaultSingletonBeanRegistry registry) {
        return (Map<?, ?>) SINGLETONS.get(registry);
    }

    /** Returns the live map of what is injected without being a bean, which the factory does not list. */
    static Map<?, ?> resolvableDependencies(DefaultListableBeanFactory beanFactory) {
        return (Map<?, ?>) RESOLVABLE.get(beanFactory);
    }

    /** Has Spring choose among beans, each given as its instance or its class. */
    static @Nullable String determineCandidate(
            DefaultListableBeanFactory beanFactory, Map<String, Object> candidates, DependencyDescriptor descriptor) {
        return (String) ReflectionUtils.invokeMethod(DETERMINE, beanFactory, candidates, descriptor);
    }

    static VarHandle field(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException absent) {
            throw broken("the field " + owner.getSimpleName() + "." + name, absent);
        }
    }

    /** Returns whether Spring asks for the elements of a provider's stream, which looks like asking for one bean. */
    static boolean isForStream(DependencyDescriptor descriptor) {
        return STREAM_DESCRIPTOR.isInstance(descriptor);
    }

    private static Class<?> nested(String name) {
        try {
            return Class.forName(
                    DefaultListableBeanFactory.class.getName() + "$" + name,
                    false,
                    DefaultListableBeanFactory.class.getClassLoader());
        } catch (ClassNotFoundException absent) {
            throw broken("the class DefaultListableBeanFactory." + name, absent);
        }
    }

    private static Class<?> nullBeanClass() {
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.registerBeanDefinition("nothing", new RootBeanDefinition(Object.class, () -> null));
        return scratch.getBean("nothing").getClass();
    }

    static void requireChangesToShow(DefaultListableBeanFactory scratch) {
        scratch.registerBeanDefinition("defined", new RootBeanDefinition(Object.class, Object::new));
        scratch.getBean("defined");
        scratch.registerSingleton("manual", "");
        requireToShow(scratch, "a singleton is destroyed", () -> scratch.destroySingleton("defined"));
        requireToShow(scratch, "one singleton takes another's place", () -> {
            scratch.destroySingleton("manual");
            scratch.registerSingleton("other", "");
        });
        requireToShow(scratch, "one definition takes another's place", () -> {
            scratch.removeBeanDefinition("defined");
            scratch.registerBeanDefinition("next", new RootBeanDefinition(Object.class));
        });
        Stamp stamp = Stamp.of(scratch);
        scratch.addBeanPostProcessor(new BeanPostProcessor() {});
        if (stamp.holds()) {
            throw broken("the bean factory's fields changing when a post-processor is added", null);
        }
        scratch.registerResolvableDependency(String.class, "");
        if (!resolvableDependencies(scratch).containsKey(String.class)) {
            throw broken("DefaultListableBeanFactory.resolvableDependencies being keyed by class", null);
        }
    }

    private static void requireToShow(DefaultListableBeanFactory scratch, String what, Runnable change) {
        RegistryState before = new RegistryState(scratch, null);
        change.run();
        if (before.isCurrent()) {
            throw broken("the bean factory's fields changing when " + what, null);
        }
    }

    private static IllegalStateException broken(String reliance, @Nullable Throwable cause) {
        IllegalStateException failure = SpringInternals.changed(reliance);
        failure.initCause(cause);
        return failure;
    }
}
