package dev.autoinject.internal.plan;

import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** The steps of Spring's own pipeline that the library runs one by one. */
public interface SpringSteps {
    /** Sends a new instance through the whole pipeline, by a definition that is registered nowhere. */
    Object createBean(String name, RootBeanDefinition definition);

    void applyPropertyValues(String name, RootBeanDefinition definition, Object bean, PropertyValues values);

    /** Calls {@code afterPropertiesSet} and the definition's init methods, except those that a post-processor calls. */
    void invokeInitMethods(String name, RootBeanDefinition definition, Object bean);
}
