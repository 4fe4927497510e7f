package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Hierarchy;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.asm.Type;
import org.springframework.util.ReflectionUtils;

/** Finds the methods that a generated class must override, so that none runs on its own empty fields. */
final class Overridable {
    private Overridable() {}

    /** Returns the methods to forward, in the same order on every JVM. */
    static Method[] methods(Class<?> superclass, Collection<Class<?>> interfaces) {
        Map<String, Method> methods = new TreeMap<>();
        Stream.concat(
                        Stream.<Class<?>>iterate(superclass, each -> each != null, Class::getSuperclass)
                                .flatMap(each -> Arrays.stream(each.getDeclaredMethods())),
                        Stream.concat(Stream.of(superclass), interfaces.stream())
                                .flatMap(type -> Arrays.stream(type.getMethods())))
                .filter(method -> isCallable(method, superclass))
                .forEach(method -> methods.putIfAbsent(method.getName() + Type.getMethodDescriptor(method), method));
        methods.remove("finalize()V");
        // A final method has been listed only to keep those that it overrides out.
        return methods.values().stream()
                .filter(method -> !Modifier.isFinal(method.getModifiers()))
                .toArray(Method[]::new);
    }

    /** Bridges count: one can call a superclass's method with {@code invokespecial}, and so pass by an override. */
    private static boolean isCallable(Method method, Class<?> superclass) {
        int modifiers = method.getModifiers();
        if (Modifier.isStatic(modifiers) || Modifier.isPrivate(modifiers)) {
            return false;
        }
        if (method.getDeclaringClass() == Object.class && method.getName().equals("clone")) {
            return Cloneable.class.isAssignableFrom(superclass);
        }
        boolean keptToThePlatform = !Modifier.isPublic(modifiers)
                && !Modifier.isProtected(modifiers)
                && Hierarchy.isPlatform(method.getDeclaringClass());
        return !keptToThePlatform && (!method.isSynthetic() || method.isBridge() || Modifier.isFinal(modifiers));
    }

    /** Returns whether the class has a finalizer, which is not forwarded but must not run either. */
    static boolean hasFinalizer(Class<?> superclass) {
        Method finalizer = ReflectionUtils.findMethod(superclass, "finalize");
        return finalizer != null
                && finalizer.getDeclaringClass() != Object.class
                && !Modifier.isFinal(finalizer.getModifiers());
    }
}
