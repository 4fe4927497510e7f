package dev.autoinject.internal.model;

import dev.autoinject.InScope;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.CommandLineRunner;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.GenericApplicationListener;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.Schedules;
import org.springframework.util.ReflectionUtils;

/** Which scope a call of a method runs in. */
public enum ScopeNeed {
    /** The caller's, which must exist. */
    CURRENT,
    /** The caller's, else a fresh one: Spring calls the method wherever it happens to be. */
    CURRENT_OR_FRESH,
    /** The one that a task inherits, else a fresh one: the method is {@code @Async}. */
    INHERITED_OR_FRESH,
    /** Always a fresh one. */
    FRESH;

    private static final List<Class<?>> CALLED_BY_SPRING = List.of(
            Ordered.class, ApplicationListener.class, SmartApplicationListener.class, GenericApplicationListener.class);

    /** Returns the need of a method when it is called on an object of a class. */
    public static ScopeNeed of(Method method, Class<?> type) {
        if (ReflectionUtils.isObjectMethod(method)) {
            return CURRENT;
        }
        Method specific = AopUtils.getMostSpecificMethod(method, type);
        if (isMarked(type) || marksItsCalls(specific) || isRun(specific, type)) {
            return FRESH;
        }
        if (isAsync(specific, type)) {
            return INHERITED_OR_FRESH;
        }
        boolean callback = CALLED_BY_SPRING.stream()
                .anyMatch(each -> each.isAssignableFrom(type)
                        && Arrays.stream(each.getMethods())
                                .anyMatch(declared -> declared.getName().equals(method.getName())));
        return callback || SpringAnnotations.isTriggered(specific) ? CURRENT_OR_FRESH : CURRENT;
    }

    /** Returns whether the class or method, or what it implements, is marked {@code @InScope}. */
    public static boolean isMarked(AnnotatedElement element) {
        return AnnotatedElementUtils.hasAnnotation(element, InScope.class);
    }

    /** On a {@code @Bean} method the annotation is for the bean's calls, and not for the method's own. */
    public static boolean marksItsCalls(Method method) {
        return isMarked(method) && !AnnotatedElementUtils.hasAnnotation(method, Bean.class);
    }

    public static boolean isAsync(Method method, Class<?> type) {
        return AnnotatedElementUtils.hasAnnotation(type, Async.class)
                || AnnotatedElementUtils.hasAnnotation(method, Async.class);
    }

    /** Returns whether the scheduler calls the method. */
    public static boolean isScheduled(Method method) {
        return AnnotatedElementUtils.hasAnnotation(method, Scheduled.class)
                || AnnotatedElementUtils.hasAnnotation(method, Schedules.class);
    }

    /** Returns whether Boot runs objects of the class at start-up. */
    public static boolean isRunner(Class<?> type) {
        return ApplicationRunner.class.isAssignableFrom(type) || CommandLineRunner.class.isAssignableFrom(type);
    }

    private static boolean isRun(Method method, Class<?> type) {
        return isRunner(type)
                && method.getName().equals("run")
                && method.getParameterCount() == 1
                && (method.getParameterTypes()[0] == ApplicationArguments.class
                        || method.getParameterTypes()[0] == String[].class);
    }
}
