package dev.autoinject.internal.registration;

import org.springframework.beans.factory.FactoryBean;

/** Offers a module's value. Spring neither injects nor disposes a factory bean's product, which is the point. */
record ValueFactoryBean(Object value) implements FactoryBean<Object> {
    @Override
    public Object getObject() {
        return value;
    }

    @Override
    public Class<?> getObjectType() {
        return value.getClass();
    }
}
