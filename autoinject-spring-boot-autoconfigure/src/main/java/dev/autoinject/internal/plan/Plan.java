package dev.autoinject.internal.plan;

import dev.autoinject.internal.injection.Asker;
import dev.autoinject.internal.injection.Creation;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.injection.Members;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;

/**
 * How to create a service without Spring's pipeline.
 *
 * @param service what it creates
 * @param generation the state of the bean factory that it is valid in
 * @param hooks the post-processors that may have an interest in it, in their order
 * @param handle the whole graph as one {@code () -> Object}, if no instance in it needs a hook or an owner
 * @param size how many constructions the handle holds
 * @param reason why it has a handle, or none
 */
public record Plan(
        Planned service,
        Plans.Generation generation,
        List<BeanPostProcessor> hooks,
        @Nullable MethodHandle handle,
        int size,
        String reason) {
    /** Creates an instance with the handle. */
    public Object runHandle(Asker asker) {
        try {
            return (Object) Objects.requireNonNull(handle).invokeExact(asker);
        } catch (Throwable failure) {
            throw Failures.creationFailed(service.definition().name(), failure);
        }
    }

    /** Takes Spring's steps, in Spring's order, with just the hooks. */
    public Object interpret(Creation creation, Members members, Asker asker) {
        String name = creation.name();

        try {
            Object raw = members.construct(service.definition().type(), name);
            if (!(raw instanceof Record)) {
                for (BeanPostProcessor hook : hooks) {
                    if (hook instanceof InstantiationAwareBeanPostProcessor injector) {
                        injector.postProcessProperties(new MutablePropertyValues(), raw, name);
                    }
                }
                members.inject(raw, asker, false);
            }
            Object bean = apply(hooks, raw, name, true);
            if (bean instanceof InitializingBean initializing) {
                initializing.afterPropertiesSet();
            }
            return apply(hooks, bean, name, false);
        } catch (Exception | Error failure) {
            throw Failures.creationFailed(name, failure);
        }
    }

    static Object apply(List<BeanPostProcessor> hooks, Object bean, String name, boolean beforeInitialization) {
        Object result = bean;
        for (BeanPostProcessor hook : hooks) {
            Object next = beforeInitialization
                    ? hook.postProcessBeforeInitialization(result, name)
                    : hook.postProcessAfterInitialization(result, name);
            if (next == null) {
                break;
            }
            result = next;
        }
        return result;
    }
}
