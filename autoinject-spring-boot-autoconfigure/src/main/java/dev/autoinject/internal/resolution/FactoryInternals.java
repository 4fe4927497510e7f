package dev.autoinject.internal.resolution;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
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

    private static final VarHandle SINGLETONS =
            field(DefaultSingletonBeanRegistry.class, "singletonObjects", Map.class);
    private static final VarHandle PROCESSORS =
            field(AbstractBeanFactory.class, "beanPostProcessorCache", typeOfProcessors());

    static {
        requireChangesToShow(new DefaultListableBeanFactory());
    }

    private FactoryInternals() {}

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

    static VarHandle field(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException absent) {
            throw broken("the field " + owner.getSimpleName() + "." + name, absent);
        }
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
    }

    private static void requireToShow(DefaultListableBeanFactory scratch, String what, Runnable change) {
        RegistryState before = new RegistryState(scratch, null);
        change.run();
        if (before.isCurrent()) {
            throw broken("the bean factory's fields changing when " + what, null);
        }
    }

    private static IllegalStateException broken(String reliance, @Nullable Throwable cause) {
        IllegalStateException failure = new IllegalStateException("AutoInject relies on " + reliance, cause);
        return failure;
    }
}
