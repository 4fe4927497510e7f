package dev.autoinject.internal.reliance;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * One thing that a {@link Reliance} takes for granted, with the probe that tries it.
 *
 * @param description names the thing in a message, after the words "AutoInject relies on"
 * @param owner the class that the probe reflects on, which needs a hint in a native image
 * @param member the name of the field or method
 * @param probe throws, or returns {@code false}, if the assumption does not hold
 */
record Assumption(
        String description,
        @Nullable String owner,
        @Nullable String member,
        Probe probe) {
    private static final ClassLoader LOADER = Assumption.class.getClassLoader();

    /** Tries an assumption. The members that earlier probes of the same entry have found are at hand. */
    interface Probe {
        boolean holds(Members found) throws ReflectiveOperationException;
    }

    /** Assumes a field whose declared type is {@code type} or a subtype. */
    static Assumption field(String owner, String name, Class<?> type) {
        return new Assumption("the field " + owner + "." + name, owner, name, found -> {
            Field field = ReflectionUtils.findField(load(owner), name);
            return field != null && type.isAssignableFrom(field.getType()) && found.open(field);
        });
    }

    static Assumption method(String owner, String name, Class<?>... parameters) {
        return new Assumption("the method " + owner + "." + name + "()", owner, name, found -> {
            Method method = ReflectionUtils.findMethod(load(owner), name, parameters);
            return method != null && found.open(method);
        });
    }

    /** Assumes a method that is looked for on the call stack, and never called. Its library is optional. */
    static Assumption caller(String owner, String name) {
        return new Assumption(
                "the method " + owner + "." + name + "()",
                owner,
                name,
                found -> !ClassUtils.isPresent(owner, LOADER) || ReflectionUtils.findMethod(load(owner), name) != null);
    }

    static Assumption type(String name) {
        return new Assumption("the class " + name, name, null, found -> found.add(load(name)));
    }

    static Assumption behaviour(String description, Probe probe) {
        return new Assumption(description, null, null, probe);
    }

    private static Class<?> load(String name) throws ClassNotFoundException {
        return Class.forName(name, false, LOADER);
    }
}
