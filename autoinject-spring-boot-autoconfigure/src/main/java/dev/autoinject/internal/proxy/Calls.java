package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.RawTargetAccess;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Calls methods by reflection, as if directly. */
public final class Calls {
    private Calls() {}

    /** Calls a method and passes its exception through unchanged. */
    public static @Nullable Object invoke(
            @Nullable Object target, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
        Method callable = target == null || method.getDeclaringClass().isInstance(target)
                ? method
                : throughInterface(target, method);
        if (!callable.trySetAccessible() && target != null && Modifier.isProtected(callable.getModifiers())) {
            return asSubclass(target, callable).invokeWithArguments(arguments);
        }
        try {
            return callable.invoke(target, arguments);
        } catch (InvocationTargetException thrown) {
            throw thrown.getTargetException();
        }
    }

    /** The JDK's packages are closed to reflection, but a subclass may call what it inherits. */
    private static MethodHandle asSubclass(Object target, Method method) throws ReflectiveOperationException {
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        return MethodHandles.privateLookupIn(target.getClass(), MethodHandles.lookup())
                .findVirtual(target.getClass(), method.getName(), type)
                .asFixedArity()
                .bindTo(target);
    }

    /** Returns whether a caller of a service's method can take a stand-in for its result. */
    static boolean canReturn(Method method, Class<?> service, Object standIn) {
        return !returnsRawTarget(method)
                && method.getReturnType().isInstance(standIn)
                && (service.isInstance(standIn)
                        || ResolvableType.forMethodReturnType(method, service)
                                .toClass()
                                .isInstance(standIn));
    }

    /** Returns whether a method's class has asked, in Spring's way, that its results be left alone. */
    static boolean returnsRawTarget(Method method) {
        return RawTargetAccess.class.isAssignableFrom(method.getDeclaringClass());
    }

    /** Returns whether an object has a method, as its class's or through an interface. */
    static boolean canCall(Object target, Method method) {
        return method.getDeclaringClass().isInstance(target)
                || Arrays.stream(ClassUtils.getAllInterfaces(target))
                        .anyMatch(each -> declaredBy(each, method) != null);
    }

    /** Returns the method of an interface that a class's method implements. */
    public static @Nullable Method declaredBy(Class<?> anInterface, Method method) {
        for (Method candidate : anInterface.getMethods()) {
            if (candidate.getName().equals(method.getName())
                    && !Modifier.isStatic(candidate.getModifiers())
                    && Hierarchy.sameParameters(candidate, method)) {
                return candidate;
            }
        }
        return null;
    }

    private static Method throughInterface(Object target, Method method) {
        for (Class<?> implemented : ClassUtils.getAllInterfaces(target)) {
            Method found = declaredBy(implemented, method);
            if (found != null) {
                return found;
            }
        }
        throw new IllegalStateException("Cannot call " + Names.of(method) + ": the service is wrapped in a "
                + target.getClass().getName()
                + ", which has only its interfaces' methods. Move the method to an interface,"
                + " or set spring.aop.proxy-target-class=true.");
    }
}
