package dev.autoinject.internal.request;

import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Beans;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;

/**
 * A service, a bean or some other object that is being created or injected.
 *
 * @param name its bean name, or another name that no bean has
 * @param label what an error message calls it
 */
public record Subject(String name, Supplier<String> label) {
    public static Subject of(ServiceDefinition service) {
        return new Subject(service.name(), service::label);
    }

    public static Subject of(String name, Class<?> type) {
        return new Subject(name, () -> Names.simple(type));
    }

    /** The bean's type is asked for only if a message needs it. */
    public static Subject ofBean(BeanFactory beanFactory, String name) {
        return new Subject(BeanFactoryUtils.transformedBeanName(name), () -> {
            Class<?> type = Beans.typeOf(beanFactory, name);
            return type == null ? name : Names.simple(type);
        });
    }
}
