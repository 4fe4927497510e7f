package dev.autoinject.internal.injection;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.cglib.core.ReflectUtils;
import org.springframework.util.ClassUtils;

/**
 * The interfaces of a factory's proxy. The JDK puts a proxy of public interfaces into a package of its own, from which it
 * cannot return a class that is not public. One more interface that is not public moves it into that class's package.
 */
public final class FactoryInterfaces {
    private FactoryInterfaces() {}

    /** Returns the interfaces that the implementation of a factory has. */
    public static Class<?>[] of(Class<?> factory) {
        Stream<Class<?>> anchor = Stream.of(factory.getMethods())
                .flatMap(FactoryInterfaces::typesLeaving)
                .filter(type -> isPublic(factory)
                        && !isPublic(type)
                        && Objects.equals(type.getClassLoader(), factory.getClassLoader()))
                .sorted(Comparator.comparing(Class::getName))
                .limit(1)
                .map(FactoryInterfaces::anchorBeside);
        return Stream.concat(Stream.<Class<?>>of(factory, ImplementedFactory.class), anchor)
                .toArray(Class<?>[]::new);
    }

    private static Stream<Class<?>> typesLeaving(Method method) {
        return Stream.concat(Stream.<Class<?>>of(method.getReturnType()), Stream.of(method.getExceptionTypes()))
                .filter(type -> !type.isArray());
    }

    /** To the JVM, a protected member class is public. */
    private static boolean isPublic(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
    }

    /** A loader can define a name only once, whichever context asks. */
    private static synchronized Class<?> anchorBeside(Class<?> home) {
        String name = home.getName() + "$$FactoryAnchor";
        ClassLoader loader = home.getClassLoader();
        if (ClassUtils.isPresent(name, loader)) {
            return ClassUtils.resolveClassName(name, loader);
        }
        ClassWriter writer = new ClassWriter(0);
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_INTERFACE | Opcodes.ACC_ABSTRACT | Opcodes.ACC_SYNTHETIC,
                name.replace('.', '/'),
                null,
                "java/lang/Object",
                null);
        writer.visitEnd();
        try {
            // Spring AOT writes out the classes that are defined this way.
            return ReflectUtils.defineClass(name, writer.toByteArray(), loader, home.getProtectionDomain(), home);
        } catch (Exception failure) {
            throw new IllegalStateException(
                    "A public factory cannot reach " + home.getName()
                            + "; make that class public, or open its package to AutoInject",
                    failure);
        }
    }
}
