package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Hierarchy;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.aop.TargetClassAware;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AdvisedSupport;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Lets a proxy name its service's class as Spring's proxies do. Spring Batch and Spring AMQP search each class of any
 * other object's hierarchy, and so would find an annotated method twice: as it is declared, and as the proxy overrides it.
 */
record AdvisedFace(Class<?> service, ScopeProxyFactory.Target target) implements TargetSource {
    private static final List<String> SEARCHED_FOR =
            List.of("org.springframework.batch.core.annotation", "org.springframework.amqp.rabbit.annotation");

    static boolean isNeededBy(Class<?> service) {
        return Hierarchy.methods(service).stream()
                .flatMap(method ->
                        MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream())
                .anyMatch(
                        annotation -> SEARCHED_FOR.contains(annotation.getType().getPackageName()));
    }

    static boolean declares(Method method) {
        return method.getDeclaringClass() == Advised.class || method.getDeclaringClass() == TargetClassAware.class;
    }

    /** Returns what answers the proxy's {@link Advised} methods. It refuses advice, which no call would pass through. */
    Advised advised() {
        AdvisedSupport advised = new AdvisedSupport();
        advised.setTargetSource(this);
        advised.setProxyTargetClass(true);
        advised.setFrozen(true);
        return advised;
    }

    @Override
    public Class<?> getTargetClass() {
        return service;
    }

    @Override
    public Object getTarget() {
        return target.instance();
    }
}
