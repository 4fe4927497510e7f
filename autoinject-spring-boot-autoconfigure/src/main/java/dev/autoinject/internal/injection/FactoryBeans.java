package dev.autoinject.internal.injection;

import dev.autoinject.Injector;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Gives a {@code FactoryBean} an injector or a factory whose calls count as that bean's. Its product is made when it is
 * first needed, perhaps during some user's request, and may keep what was looked up for it.
 */
public final class FactoryBeans {
    private final BeanFactory beanFactory;
    private final RequestInference inference;

    public FactoryBeans(BeanFactory beanFactory, RequestInference inference) {
        this.beanFactory = beanFactory;
        this.inference = inference;
    }

    /** Returns a value as its consumer may hold it, which is the value itself unless that is a factory bean. */
    public Object heldBy(ServiceRequest request, Object value) {
        if (!looksUp(value) || !inference.noteIfFactoryBean(request)) {
            return value;
        }
        String name = Objects.requireNonNull(request.consumer());
        return onBehalf(
                value,
                () -> inference.ofLookup(name),
                Subject.ofBean(beanFactory, BeanFactory.FACTORY_BEAN_PREFIX + name));
    }

    /** Returns a value as a factory bean may hold it, of which Spring tells only the class. */
    public Object heldByOneOf(Class<?> type, Object value) {
        return looksUp(value)
                ? onBehalf(value, inference::ofLookupByUnnamedFactoryBean, Subject.of(type.getName(), type))
                : value;
    }

    private static boolean looksUp(Object value) {
        return value instanceof Injector || value instanceof ImplementedFactory;
    }

    private Object onBehalf(Object value, Supplier<ServiceRequest> request, Subject subject) {
        return Proxy.newProxyInstance(
                value.getClass().getClassLoader(),
                value instanceof Injector
                        ? new Class<?>[] {Injector.class}
                        : value.getClass().getInterfaces(),
                (self, method, arguments) -> {
                    if (ReflectionUtils.isEqualsMethod(method)) {
                        return self == arguments[0];
                    }
                    ActiveRequest active = inference.begin(request.get().forDependenciesOf(subject));
                    try {
                        Object result = Calls.invoke(value, method, arguments);
                        return result instanceof ImplementedFactory && value instanceof Injector
                                ? onBehalf(result, request, subject)
                                : result;
                    } finally {
                        active.end();
                    }
                });
    }
}
