package dev.autoinject.internal.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.springframework.core.SpringVersion;
import org.springframework.util.ReflectionUtils;

/** Reaches the members that Spring does not promise, and says so plainly when one is gone. */
final class Internals {
    private Internals() {}

    static <T> T field(Object target, String name, Class<T> type) {
        Field field = ReflectionUtils.findField(target.getClass(), name);
        if (field != null && field.trySetAccessible()) {
            Object value = ReflectionUtils.getField(field, target);
            if (type.isInstance(value)) {
                return type.cast(value);
            }
        }
        throw changed("the field " + target.getClass().getName() + "." + name);
    }

    static Method method(Class<?> type, String name, Class<?>... parameters) {
        Method method = ReflectionUtils.findMethod(type, name, parameters);
        if (method == null || !method.trySetAccessible()) {
            throw changed("the method " + type.getName() + "." + name + "()");
        }
        return method;
    }

    static IllegalStateException changed(String what) {
        return new IllegalStateException("AutoInject relies on " + what + ", which is not as expected in Spring "
                + SpringVersion.getVersion() + ". Use an AutoInject release that was tested with this Spring Boot.");
    }
}
