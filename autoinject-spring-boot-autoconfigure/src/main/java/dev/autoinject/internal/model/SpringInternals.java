package dev.autoinject.internal.model;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.core.SpringVersion;
import org.springframework.util.ReflectionUtils;

/** Reaches the members that Spring does not promise, and says so plainly when one is gone. */
public final class SpringInternals {
    private SpringInternals() {}

    /** Returns the value of a field that is always set. */
    public static <T> T field(Object target, String name, Class<T> type) {
        Object value = ReflectionUtils.getField(find(target, name), target);
        if (!type.isInstance(value)) {
            throw changed(describe(target, name));
        }
        return type.cast(value);
    }

    /** Returns the value of a field that may be unset. */
    public static <T> @Nullable T optionalField(Object target, String name, Class<T> type) {
        return ReflectionUtils.getField(find(target, name), target) == null ? null : field(target, name, type);
    }

    /** Replaces the value of a field. */
    public static void setField(Object target, String name, Object value) {
        Field field = find(target, name);
        if (!field.getType().isInstance(value)) {
            throw changed(describe(target, name));
        }
        ReflectionUtils.setField(field, target, value);
    }

    /** Returns a method, ready to be called. */
    public static Method method(Class<?> type, String name, Class<?>... parameters) {
        Method method = ReflectionUtils.findMethod(type, name, parameters);
        if (method == null || !method.trySetAccessible()) {
            throw changed("the method " + type.getName() + "." + name + "()");
        }
        return method;
    }

    /** Returns the error for something that no longer holds. */
    public static IllegalStateException changed(String what) {
        return new IllegalStateException("AutoInject relies on " + what + ", which is not as expected in Spring "
                + SpringVersion.getVersion() + ". Use an AutoInject release that was tested with this Spring Boot.");
    }

    private static Field find(Object target, String name) {
        Field field = ReflectionUtils.findField(target.getClass(), name);
        if (field == null || !field.trySetAccessible()) {
            throw changed(describe(target, name));
        }
        return field;
    }

    private static String describe(Object target, String name) {
        return "the field " + target.getClass().getName() + "." + name;
    }
}
