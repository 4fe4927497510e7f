package dev.autoinject.internal.injection;

import dev.autoinject.Injector;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/** The look-ups of factory beans. A product is made when it is first needed, and may keep what was looked up for it. */
public final class FactoryBeans {
    private final Map<String, ServiceRequest> holders = new ConcurrentHashMap<>();
    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;

    FactoryBeans(DefaultListableBeanFactory beanFactory, ScopeManager scopes) {
        this.beanFactory = beanFactory;
        this.scopes = scopes;
    }

    /** Notes that a bean is given a way to look services up, and returns whether it is a factory bean. */
    public boolean note(ServiceRequest holder) {
        String name = holder.name();
        boolean factory = name != null
                && !holder.lookup()
                && holder.holder() != Frame.Holder.SCOPE
                && beanFactory.containsBeanDefinition(name)
                && beanFactory.isFactoryBean(name);
        if (factory) {
            holders.put(Objects.requireNonNull(name), holder);
        }
        return factory;
    }

    private boolean isLookupOfFactoryBean(ServiceRequest request) {
        String name = request.name();
        return request.lookup() && name != null && holders.containsKey(name);
    }

    /** Returns who is asking when the named bean looks something up. */
    ServiceRequest lookupBy(@Nullable String name) {
        ServiceRequest here = ServiceRequest.lookup(scopes, name);
        ServiceRequest factory = name == null ? null : holders.get(name);
        if (factory == null) {
            return here;
        }
        boolean forProduct = factory.isLasting() && scopes.isMakingAbove(Frame.innermost(scopes));
        return new ServiceRequest(Frame.Holder.LASTING, true, name, forProduct ? factory.owner() : here.owner());
    }

    /** Returns the value as a bean may hold it: the injector or factory of a factory bean looks up on that bean's behalf. */
    public Object heldBy(ServiceRequest holder, Object value) {
        if (!(value instanceof Injector || value instanceof ImplementedFactory)
                || !(note(holder) || isLookupOfFactoryBean(holder))) {
            return value;
        }
        String name = Objects.requireNonNull(holder.name());
        return onBehalf(
                value,
                () -> lookupBy(name),
                new NamedSubject(name, () -> Beans.typeOf(beanFactory, BeanFactory.FACTORY_BEAN_PREFIX + name)));
    }

    /** Returns the value as a factory bean may hold it, of which Spring tells only the class. */
    public Object heldByOneOf(Class<?> type, Object value) {
        return value instanceof Injector || value instanceof ImplementedFactory
                ? onBehalf(
                        value,
                        () -> new ServiceRequest(
                                Frame.Holder.LASTING,
                                true,
                                null,
                                ServiceRequest.lookup(scopes, null).owner()),
                        NamedSubject.of(type.getName(), type))
                : value;
    }

    private Object onBehalf(Object value, Supplier<ServiceRequest> request, NamedSubject subject) {
        return Proxy.newProxyInstance(
                value.getClass().getClassLoader(),
                value instanceof Injector
                        ? new Class<?>[] {Injector.class}
                        : value.getClass().getInterfaces(),
                (self, method, arguments) -> {
                    if (ReflectionUtils.isEqualsMethod(method)) {
                        return self == arguments[0];
                    }
                    Frame frame = request.get().begin(scopes, subject);
                    try {
                        Object result = Calls.invoke(value, method, arguments);
                        return result instanceof ImplementedFactory && value instanceof Injector
                                ? onBehalf(result, request, subject)
                                : result;
                    } finally {
                        frame.close();
                    }
                });
    }
}
