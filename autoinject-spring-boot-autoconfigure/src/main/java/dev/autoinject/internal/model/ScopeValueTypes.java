package dev.autoinject.internal.model;

import dev.autoinject.ScopeValue;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Finds the {@code @ScopeValue} type by which a class's objects are known. */
public final class ScopeValueTypes {
    /** An entry refers only to its own class's supertypes, so it keeps no other class loader alive. */
    private static final ClassValue<List<Class<?>>> MARKED = new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> type) {
            return Hierarchy.supertypes(type).stream()
                    .filter(each -> !Hierarchy.isPlatform(each) && each.isAnnotationPresent(ScopeValue.class))
                    .toList();
        }
    };

    private ScopeValueTypes() {}

    /** Returns the marked types in a class's hierarchy. More than one is a mistake. */
    public static List<Class<?>> allOf(Class<?> type) {
        return MARKED.get(type);
    }

    public static @Nullable Class<?> of(Class<?> type) {
        List<Class<?>> marked = allOf(type);
        return marked.isEmpty() ? null : marked.get(0);
    }

    /** Returns the type of a value that the application passes, and refuses anything that is none. */
    public static Class<?> ofValue(@Nullable Object value) {
        if (value == null) {
            throw new IllegalArgumentException("A scope value cannot be null. Fix: give none if there is none.");
        }
        List<Class<?>> marked = allOf(value.getClass());
        if (marked.size() != 1) {
            String type = value.getClass().getName();
            throw new IllegalArgumentException(
                    marked.isEmpty()
                            ? type + " is no scope value. Fix: mark it, or one of its supertypes, with @ScopeValue."
                            : type + " is of several scope value types: "
                                    + marked.stream().map(Class::getName).toList()
                                    + ". Fix: leave @ScopeValue on only one of them.");
        }
        if (isInline(value.getClass())) {
            throw new IllegalArgumentException(value.getClass().getName()
                    + " cannot be a scope value: Kotlin compiles a parameter of an inline class"
                    + " to the type inside it, so request data could be bound to it. Fix: make it a data class.");
        }
        return marked.get(0);
    }

    private static boolean isInline(Class<?> type) {
        return KotlinDetector.isKotlinType(type)
                && Stream.of(type.getDeclaredAnnotations())
                        .anyMatch(each -> each.annotationType().getName().equals("kotlin.jvm.JvmInline"));
    }

    /** Returns the value type that a member of this type asks for, itself or inside an {@code Optional} or a provider. */
    public static @Nullable Class<?> wantedBy(ResolvableType type) {
        Shape shape = Shape.of(type);
        if (shape == Shape.OPTIONAL || shape.isDeferred()) {
            return wantedBy(shape.content(type));
        }
        return shape == Shape.SINGLE ? of(type.toClass()) : null;
    }

    public static boolean selectsDatabase(Class<?> valueType) {
        return valueType.getAnnotation(ScopeValue.class).selectsDatabase();
    }

    /** Returns whether two objects of a class are equal only if they are the same one. An enum's constants are. */
    public static boolean keepsObjectEquals(Class<?> type) {
        Method equals = ReflectionUtils.findMethod(type, "equals", Object.class);
        return !Modifier.isAbstract(type.getModifiers())
                && equals != null
                && equals.getDeclaringClass() == Object.class;
    }
}
