package dev.autoinject.internal.reliance;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** The fields, methods and classes that the probes of one {@link Reliance} have found. No others can be reached. */
public final class Members {
    private final List<Field> fields = new ArrayList<>();
    private final List<Method> methods = new ArrayList<>();
    private final List<Class<?>> classes = new ArrayList<>();
    private final Reliance reliance;

    Members(Reliance reliance) {
        this.reliance = reliance;
    }

    boolean open(Field field) {
        return field.trySetAccessible() && fields.add(field);
    }

    boolean open(Method method) {
        return method.trySetAccessible() && methods.add(method);
    }

    boolean add(Class<?> type) {
        return classes.add(type);
    }

    /** Returns the value of a field that is always set. */
    public <T> T read(Object target, String name, Class<T> type) {
        T value = readIfSet(target, name, type);
        if (value == null) {
            throw reliance.broken(describe(target, name) + " being set");
        }
        return value;
    }

    /** Returns the value of a field that may be {@code null}. */
    public <T> @Nullable T readIfSet(Object target, String name, Class<T> type) {
        return cast(ReflectionUtils.getField(field(target, name), target), type, target, name);
    }

    /** Replaces the value of a field, which may be final. */
    public void write(Object target, String name, Object value) {
        Field field = field(target, name);
        if (!field.getType().isInstance(value)) {
            throw reliance.broken("the type of " + describe(target, name));
        }
        ReflectionUtils.setField(field, target, value);
    }

    /** Calls a method that declares no checked exception, and returns its result. */
    public <T> @Nullable T call(Object target, String name, Class<T> result, @Nullable Object... arguments) {
        return cast(ReflectionUtils.invokeMethod(method(name), target, arguments), result, target, name);
    }

    /** Returns a method, for a caller that passes on its checked exceptions. */
    public Method method(String name) {
        for (Method method : methods) {
            if (method.getName().equals(name)) {
                return method;
            }
        }
        throw new IllegalArgumentException(reliance + " lists no method " + name);
    }

    /** Returns a handle on a field of an object's class, for reads that have to be as fast as compiled code. */
    public VarHandle handle(Class<?> owner, String name) {
        Field field = field(owner, name);
        try {
            return MethodHandles.privateLookupIn(field.getDeclaringClass(), MethodHandles.lookup())
                    .unreflectVarHandle(field);
        } catch (IllegalAccessException closed) {
            throw reliance.broken("access to " + field, closed);
        }
    }

    /** Returns whether an object is of a class that the entry lists as such. */
    public boolean isOfListedClass(Object candidate) {
        return classes.stream().anyMatch(type -> type.isInstance(candidate));
    }

    /** Returns the only constructor of a class that is nested in a listed class, or {@code null} for any other class. */
    public @Nullable MethodHandle constructorOf(Class<?> nested) {
        Constructor<?>[] constructors = nested.getDeclaredConstructors();
        if (!classes.contains(nested.getEnclosingClass())
                || constructors.length != 1
                || !constructors[0].trySetAccessible()) {
            return null;
        }
        try {
            return MethodHandles.lookup().unreflectConstructor(constructors[0]);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Returns the value of a given type that a lambda of the other library has captured. */
    public <T> @Nullable T capturedBy(Object lambda, Class<T> type) {
        for (Field field : lambda.getClass().getDeclaredFields()) {
            if (field.getType() == type && field.trySetAccessible()) {
                return type.cast(ReflectionUtils.getField(field, lambda));
            }
        }
        throw reliance.broken(lambda.getClass().getName() + " capturing a " + type.getSimpleName());
    }

    private Field field(Object target, String name) {
        return field(target.getClass(), name);
    }

    private Field field(Class<?> owner, String name) {
        for (Field field : fields) {
            if (field.getName().equals(name) && field.getDeclaringClass().isAssignableFrom(owner)) {
                return field;
            }
        }
        throw reliance.broken("the field " + owner.getName() + "." + name);
    }

    private <T> @Nullable T cast(@Nullable Object value, Class<T> type, Object target, String name) {
        if (value != null && !type.isInstance(value)) {
            throw reliance.broken("the type of " + describe(target, name));
        }
        return type.cast(value);
    }

    private static String describe(Object target, String name) {
        return target.getClass().getName() + "." + name;
    }
}
