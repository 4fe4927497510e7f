package dev.autoinject.internal.integration;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Infrastructure;
import dev.autoinject.internal.resolution.Beans;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Searches the application's beans for methods of a kind, to tell whether it needs a feature. An annotation is given by
 * the start of its name, such as its package, since its library may be absent.
 */
public final class HandlerMethods {
    private HandlerMethods() {}

    /** Returns whether a method with such an annotation has an {@code @Inject} parameter. */
    public static boolean anyWithInjectedParameter(Gateway gateway, String annotation) {
        return beanClasses(gateway)
                .flatMap(type -> gateway.models().of(type).callPoints().stream())
                .map(point -> Objects.requireNonNull(point.site().descriptor()).getMember())
                .anyMatch(member -> member instanceof Method method && has(method, annotation));
    }

    /** Returns whether a method with such an annotation passes a test. It reads every bean's class, so it is slow. */
    public static boolean any(Gateway gateway, String annotation, Predicate<Method> test) {
        return beanClasses(gateway)
                .flatMap(type -> Hierarchy.methods(type).stream())
                .anyMatch(method -> has(method, annotation) && test.test(method));
    }

    private static Stream<Class<?>> beanClasses(Gateway gateway) {
        DefaultListableBeanFactory beanFactory = gateway.beanFactory();
        return Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beanFactory, Object.class, true, false))
                .<Class<?>>flatMap(name -> Stream.ofNullable(classOf(beanFactory, name)))
                .filter(type -> !Infrastructure.has(type));
    }

    /** A JDK proxy's class shows none of the methods' annotations, so a singleton is asked for its target's. */
    private static @Nullable Class<?> classOf(DefaultListableBeanFactory beanFactory, String name) {
        Object singleton = beanFactory.containsSingleton(name) ? beanFactory.getSingleton(name) : null;
        return AopUtils.isJdkDynamicProxy(singleton)
                ? AopProxyUtils.ultimateTargetClass(Objects.requireNonNull(singleton))
                : Beans.typeOf(beanFactory, name);
    }

    private static boolean has(Method method, String annotation) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                .anyMatch(each -> each.getType().getName().startsWith(annotation));
    }
}
