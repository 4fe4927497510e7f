package dev.autoinject.internal.model;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Set;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.Schedules;

/** Recognises the annotations that Spring acts on. Optional ones are known by name. */
public final class SpringAnnotations {
    private static final Set<String> INJECTING = Set.of(Autowired.class.getName(), "jakarta.inject.Inject");
    private static final Set<String> SUPPLYING = Set.of(
            Value.class.getName(),
            "jakarta.annotation.Resource",
            "jakarta.persistence.PersistenceContext",
            "jakarta.persistence.PersistenceUnit");
    private static final Set<String> TRIGGERING = Set.of(
            EventListener.class.getName(),
            Scheduled.class.getName(),
            Schedules.class.getName(),
            "org.springframework.messaging.handler.annotation.MessageMapping");

    private SpringAnnotations() {}

    static boolean injects(AnnotatedElement element) {
        return has(element, INJECTING);
    }

    static boolean supplies(AnnotatedElement element) {
        return has(element, SUPPLYING);
    }

    public static boolean qualifiesOrSupplies(Annotation[] annotations) {
        MergedAnnotations merged = MergedAnnotations.from(annotations);
        return merged.isPresent(Value.class) || merged.isPresent(Qualifier.class);
    }

    /** Returns whether Spring calls the method on an event, a schedule or a message. */
    public static boolean isTriggered(Method method) {
        return method.getDeclaredAnnotations().length > 0
                && MergedAnnotations.from(method).stream()
                        .anyMatch(annotation ->
                                TRIGGERING.contains(annotation.getType().getName()));
    }

    /** Returns whether the element has an annotation of one of these names, directly or as a meta-annotation. */
    public static boolean has(AnnotatedElement element, Set<String> names) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (names.contains(annotation.annotationType().getName())) {
                return true;
            }
            for (Annotation meta : annotation.annotationType().getDeclaredAnnotations()) {
                if (names.contains(meta.annotationType().getName())) {
                    return true;
                }
            }
        }
        return false;
    }
}
