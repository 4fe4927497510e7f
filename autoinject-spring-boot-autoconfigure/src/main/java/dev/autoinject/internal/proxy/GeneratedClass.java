package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Hierarchy;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.springframework.aot.AotDetector;
import org.springframework.cglib.core.ReflectUtils;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.objenesis.instantiator.ObjectInstantiator;
import org.springframework.util.ClassUtils;

/** A generated subclass, or implementation of interfaces, that forwards every method. */
public final class GeneratedClass {
    private static final SpringObjenesis OBJENESIS = new SpringObjenesis();

    /** Kept with the class in whose package they are, so they are defined once and collected with its class loader. */
    private static final ClassValue<Map<String, Class<?>>> DEFINED = new ClassValue<>() {
        @Override
        protected Map<String, Class<?>> computeValue(Class<?> home) {
            return new ConcurrentHashMap<>(2);
        }
    };

    private final Class<?> generated;
    private final Method[] methods;
    private final PublicFields fields;
    private final ObjectInstantiator<?> instantiator;

    /**
     * Generates the class, or finds it if that has been done.
     *
     * @param service the class that it stands for
     * @param subclass whether to extend that class
     * @param interfaces further interfaces to implement
     * @param isDirect picks the methods that are dispatched without reflection
     */
    GeneratedClass(Class<?> service, boolean subclass, Collection<Class<?>> interfaces, Predicate<Method> isDirect) {
        Class<?> superclass = subclass && !service.isInterface() ? service : Object.class;
        Set<Class<?>> implemented = new LinkedHashSet<>(service.isInterface() ? List.of(service) : List.of());
        implemented.addAll(interfaces);
        this.methods = Overridable.methods(superclass, implemented);
        this.fields = new PublicFields(service, superclass, methods);
        BitSet direct = new BitSet();
        // Only a subclass in its package may call a protected method on another object.
        IntStream.range(0, methods.length)
                .filter(i -> !Modifier.isProtected(methods[i].getModifiers()) && isDirect.test(methods[i]))
                .forEach(direct::set);
        // Package-private types and methods are reachable only from their own package and class loader.
        Class<?> neighbour = superclass != Object.class
                ? superclass
                : implemented.stream()
                        .filter(type -> !Modifier.isPublic(type.getModifiers()))
                        .findFirst()
                        .orElse(service);
        Class<?> home = Hierarchy.isPlatform(neighbour) ? GeneratedClass.class : neighbour;
        implemented.add(Forwarder.class);
        String name = nameOf(
                home, service, superclass + " " + implemented + Arrays.toString(methods) + direct + fields.accessors());
        this.generated = DEFINED.get(home)
                .computeIfAbsent(
                        name,
                        key -> define(
                                key,
                                home,
                                () -> ForwarderWriter.write(
                                        key, superclass, implemented, methods, direct, fields.accessors())));
        this.instantiator = OBJENESIS.getInstantiatorOf(generated);
    }

    /** The name tells what the class is made of, so that one generated ahead of time is found again, and no other. */
    private static String nameOf(Class<?> home, Class<?> service, String content) {
        String simple = service.isHidden()
                ? "Lambda"
                : service.getName().substring(service.getName().lastIndexOf('.') + 1);

        return (home.getPackageName().isEmpty() ? "" : home.getPackageName() + ".") + simple + "$$AutoInject$$"
                + Integer.toHexString((content + service.getName() + home.getName()).hashCode());
    }

    private static Class<?> define(String name, Class<?> home, Supplier<byte[]> bytes) {
        ClassLoader loader = home.getClassLoader();
        try {
            if (AotDetector.useGeneratedArtifacts() && ClassUtils.isPresent(name, loader)) {
                return ClassUtils.forName(name, loader);
            }
            // Spring AOT writes out the classes that are defined this way.
            return ReflectUtils.defineClass(name, bytes.get(), loader, home.getProtectionDomain(), home);
        } catch (Exception failure) {
            throw new IllegalStateException(
                    "Cannot define the proxy " + name + "; if " + home.getPackageName()
                            + " is in a named module, open it",
                    failure);
        }
    }

    public Class<?> type() {
        return generated;
    }

    PublicFields fields() {
        return fields;
    }

    /** Returns an instance, without running any constructor. */
    Object newInstance(Forwarder.Handler handler) {
        Forwarder instance = (Forwarder) instantiator.newInstance();
        instance.autoInjectForwardTo(handler, methods);
        return instance;
    }
}
