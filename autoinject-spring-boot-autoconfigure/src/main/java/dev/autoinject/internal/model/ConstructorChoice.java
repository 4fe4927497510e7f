package dev.autoinject.internal.model;

import dev.autoinject.Assisted;
import dev.autoinject.Inject;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/**
 * The constructor that the library would call, or why there is none.
 *
 * @param chosen the constructor, unless there is a problem
 * @param problem why the class cannot be constructed
 * @param annotated whether {@code @Inject} is on a constructor or on a parameter of the chosen one, or a parameter is
 *     {@code @Assisted}
 */
public record ConstructorChoice(
        @Nullable Constructor<?> chosen, @Nullable Supplier<Finding> problem, boolean annotated) {
    static ConstructorChoice read(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers()) || type.isEnum()) {
            return new ConstructorChoice(null, () -> Wording.abstractClass(type.getName(), Names.simple(type)), false);
        }
        List<Constructor<?>> all = Arrays.stream(type.getDeclaredConstructors())
                .filter(each -> !each.isSynthetic())
                .toList();
        List<Constructor<?>> marked = all.stream()
                .filter(each -> each.isAnnotationPresent(Inject.class) || SpringAnnotations.injects(each))
                .toList();
        List<Constructor<?>> assisted =
                all.stream().filter(ConstructorChoice::hasAssistedParameter).toList();
        boolean annotated =
                !assisted.isEmpty() || all.stream().anyMatch(each -> each.isAnnotationPresent(Inject.class));
        Constructor<?> chosen = choose(type, all, marked.isEmpty() ? assisted : marked);
        if (chosen == null) {
            return new ConstructorChoice(
                    null,
                    () -> Wording.noConstructor(
                            type.getName(), Names.simple(type), Math.max(marked.size(), assisted.size())),
                    annotated);
        }
        if (ClassUtils.isInnerClass(type)) {
            return new ConstructorChoice(null, () -> Wording.innerClass(type.getName(), Names.simple(type)), annotated);
        }
        return new ConstructorChoice(chosen, null, annotated || MemberReader.hasInjectParameter(chosen));
    }

    public static boolean hasAssistedParameter(Executable executable) {
        for (Annotation[] annotations : executable.getParameterAnnotations()) {
            for (Annotation annotation : annotations) {
                if (annotation instanceof Assisted) {
                    return true;
                }
            }
        }
        return false;
    }

    private static @Nullable Constructor<?> choose(
            Class<?> type, List<Constructor<?>> all, List<Constructor<?>> marked) {
        if (all.size() == 1) {
            return all.get(0);
        }
        if (marked.size() == 1) {
            return marked.get(0);
        }
        // Kotlin adds a constructor without parameters, annotations and all, when every parameter has a default.
        Constructor<?> primary = BeanUtils.findPrimaryConstructor(type);
        if (primary != null && (marked.isEmpty() || marked.contains(primary))) {
            return primary;
        }
        return marked.isEmpty()
                ? all.stream()
                        .filter(each -> each.getParameterCount() == 0)
                        .findFirst()
                        .orElse(null)
                : null;
    }
}
