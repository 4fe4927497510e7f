package dev.autoinject.internal.spring;

import dev.autoinject.internal.plan.SpringSteps;
import dev.autoinject.internal.reliance.Reliance;
import java.util.Objects;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Calls the steps that the bean factory offers only to its subclasses. */
public final class ProtectedSteps implements SpringSteps {
    private final DefaultListableBeanFactory beanFactory;

    public ProtectedSteps(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    @Override
    public Object createBean(String name, RootBeanDefinition definition) {
        return Objects.requireNonNull(Reliance.UNREGISTERED_CLASSES
                .require()
                .call(beanFactory, "createBean", Object.class, name, definition, null));
    }

    @Override
    public void applyPropertyValues(String name, RootBeanDefinition definition, Object bean, PropertyValues values) {
        BeanWrapper wrapper = new BeanWrapperImpl(bean);
        wrapper.setConversionService(beanFactory.getConversionService());
        beanFactory.copyRegisteredEditorsTo(wrapper);
        Reliance.PLANS
                .require()
                .call(beanFactory, "applyPropertyValues", Void.class, name, definition, wrapper, values);
    }

    @Override
    public void invokeInitMethods(String name, RootBeanDefinition definition, Object bean) {
        Reliance.PLANS.require().call(beanFactory, "invokeInitMethods", Void.class, name, bean, definition);
    }
}
