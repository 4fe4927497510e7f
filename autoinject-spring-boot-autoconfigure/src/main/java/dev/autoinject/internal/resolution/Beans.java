package dev.autoinject.internal.resolution;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanDefinitionStoreException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.CannotLoadBeanClassException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.function.SingletonSupplier;

/** Questions about bean definitions that create nothing. */
public final class Beans {
    private static final Log logger = LogFactory.getLog(Beans.class);

    /** The class of Spring's stand-in for {@code null} is not public, so it is taken from an example. */
    private static final SingletonSupplier<Class<?>> NULL_BEAN = SingletonSupplier.of(() -> {
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.registerBeanDefinition("nothing", new RootBeanDefinition(Object.class, () -> null));
        return scratch.getBean("nothing").getClass();
    });

    private Beans() {}

    /** Returns whether a bean is Spring's stand-in for the {@code null} that a factory method returned. */
    public static boolean isNullBean(Object bean) {
        return bean.getClass() == NULL_BEAN.obtain();
    }

    /** Returns a bean's type, or {@code null} if that cannot be known yet. */
    public static @Nullable Class<?> typeOf(BeanFactory beanFactory, String name) {
        try {
            return beanFactory.getType(name, false);
        } catch (CannotLoadBeanClassException
                | BeanDefinitionStoreException
                | LinkageError
                | TypeNotPresentException unknown) {
            logger.debug(
                    "Cannot tell the type of bean '" + name + "'; Spring reports that if it is ever created", unknown);
            return null;
        }
    }

    /** Returns the class of a factory bean whose product has this type, or {@code null} if the bean is none. */
    static @Nullable Class<?> factoryTypeOf(
            ConfigurableListableBeanFactory beanFactory, String name, @Nullable Class<?> product) {
        return product == null || beanFactory.isFactoryBean(name)
                ? typeOf(beanFactory, BeanFactory.FACTORY_BEAN_PREFIX + name)
                : null;
    }

    /** Returns a bean's merged definition, from the context that has it, or {@code null} if it has none. */
    public static @Nullable RootBeanDefinition definitionOf(BeanFactory beanFactory, String name) {
        String plain = BeanFactoryUtils.transformedBeanName(name);
        for (BeanFactory level = beanFactory;
                level instanceof ConfigurableListableBeanFactory factory;
                level = factory.getParentBeanFactory()) {
            if (factory.containsLocalBean(plain)) {
                return factory.containsBeanDefinition(plain)
                                && factory.getMergedBeanDefinition(plain) instanceof RootBeanDefinition root
                        ? root
                        : null;
            }
        }
        return null;
    }
}
