package dev.autoinject.internal.model;

import java.io.Closeable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Walks a class and its superclasses. */
public final class Hierarchy {
    private Hierarchy() {}

    /** Returns the class and its superclasses below {@code Object}, topmost first. */
    public static List<Class<?>> of(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
            classes.add(0, each);
        }
        return classes;
    }

    /** Returns the class with all its superclasses and interfaces. */
    public static Set<Class<?>> supertypes(Class<?> type) {
        Set<Class<?>> all = new LinkedHashSet<>();
        collect(type, all);
        all.add(Object.class);
        return all;
    }

    private static void collect(@Nullable Class<?> type, Set<Class<?>> all) {
        if (type != null && all.add(type)) {
            collect(type.getSuperclass(), all);
            for (Class<?> implemented : type.getInterfaces()) {
                collect(implemented, all);
            }
        }
    }

    /** Returns the methods written in the class and its superclasses below {@code Object}, topmost first. */
    public static List<Method> methods(Class<?> type) {
        List<Method> methods = new ArrayList<>();
        for (Class<?> each : of(type)) {
            ReflectionUtils.doWithLocalMethods(each, method -> {
                if (!method.isBridge() && !method.isSynthetic() && isNew(method, each, methods)) {
                    methods.add(method);
                }
            });
        }
        return methods;
    }

    /** Spring lists an interface's default method with every class that implements it. */
    private static boolean isNew(Method method, Class<?> listedIn, List<Method> seen) {
        return method.getDeclaringClass() == listedIn || !seen.contains(method);
    }

    /** Returns whether the class belongs to the JDK, whose members carry none of our annotations. */
    public static boolean isPlatform(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    /** Returns whether a class or one of its superclasses overrides a method, by the rules of the language. */
    public static boolean isOverridden(Method method, Class<?> type) {
        if (Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers())) {
            return false;
        }
        Class<?> declaring = method.getDeclaringClass();
        for (Class<?> each = type; each != null && each != declaring; each = each.getSuperclass()) {
            if (!isPackagePrivate(method) || inSamePackage(each, declaring)) {
                for (Method other : each.getDeclaredMethods()) {
                    if (!other.isBridge()
                            && other.getName().equals(method.getName())
                            && sameParameters(method, other)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    static boolean isPackagePrivate(Method method) {
        return (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE)) == 0;
    }

    static boolean inSamePackage(Class<?> one, Class<?> other) {
        return one.getClassLoader() == other.getClassLoader()
                && one.getPackageName().equals(other.getPackageName());
    }

    /** Returns whether {@code other} has the parameters of {@code inherited}, erased or as a subtype binds them. */
    public static boolean sameParameters(Method inherited, Method other) {
        Class<?>[] types = other.getParameterTypes();
        if (Arrays.equals(inherited.getParameterTypes(), types)) {
            return true;
        }
        return inherited.getParameterCount() == types.length
                && IntStream.range(0, types.length)
                        .allMatch(i -> ResolvableType.forMethodParameter(inherited, i, other.getDeclaringClass())
                                        .toClass()
                                == types[i]);
    }

    /** Returns whether an interface only marks a class, or has the container call it back. */
    public static boolean isCallback(Class<?> type) {
        return type == AutoCloseable.class
                || type == Closeable.class
                || type == DisposableBean.class
                || type == InitializingBean.class
                || Aware.class.isAssignableFrom(type)
                || (isPlatform(type) && type.getMethods().length == 0);
    }
}
