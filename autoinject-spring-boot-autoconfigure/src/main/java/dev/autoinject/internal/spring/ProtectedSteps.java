package dev.autoinject.internal.spring;

import dev.autoinject.internal.model.SpringInternals;
import dev.autoinject.internal.plan.SpringSteps;
import java.lang.reflect.Method;
import java.util.Objects;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractAutowireCapableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ReflectionUtils;

/** Calls the steps that the bean factory offers only to its subclasses. */
public final class ProtectedSteps implements SpringSteps {
    private final Method createBean = step("createBean", String.class, RootBeanDefinition.class, Object[].class);
    private final Method applyPropertyValues =
            step("applyPropertyValues", String.class, BeanDefinition.class, BeanWrapper.class, PropertyValues.class);
    private final Method invokeInitMethods =
            step("invokeInitMethods", String.class, Object.class, RootBeanDefinition.class);
    private final DefaultListableBeanFactory beanFactory;

    /** Finds a bean factory's steps. */
    public ProtectedSteps(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    private static Method step(String name, Class<?>... parameters) {
        return SpringInternals.method(AbstractAutowireCapableBeanFactory.class, name, parameters);
    }

    @Override
    public Object createBean(String name, RootBeanDefinition definition) {
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(createBean, beanFactory, name, definition, null));
    }

    @Override
    public void applyPropertyValues(String name, RootBeanDefinition definition, Object bean, PropertyValues values) {
        BeanWrapper wrapper = new BeanWrapperImpl(bean);
        wrapper.setConversionService(beanFactory.getConversionService());
        beanFactory.copyRegisteredEditorsTo(wrapper);
        ReflectionUtils.invokeMethod(applyPropertyValues, beanFactory, name, definition, wrapper, values);
    }

    @Override
    public void invokeInitMethods(String name, RootBeanDefinition definition, Object bean) {
        ReflectionUtils.invokeMethod(invokeInitMethods, beanFactory, name, bean, definition);
    }
}
