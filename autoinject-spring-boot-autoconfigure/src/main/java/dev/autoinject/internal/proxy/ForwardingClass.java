package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Hierarchy;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.cglib.core.NamingPolicy;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.CallbackFilter;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.Factory;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.objenesis.instantiator.ObjectInstantiator;

/** A generated subclass, or implementation of interfaces, whose every method goes to one of several callbacks. */
public final class ForwardingClass {
    private static final SpringObjenesis OBJENESIS = new SpringObjenesis();

    private final Class<?> generated;
    private final ObjectInstantiator<?> instantiator;

    private ForwardingClass(Class<?> generated) {
        this.generated = generated;
        this.instantiator = OBJENESIS.getInstantiatorOf(generated);
    }

    /**
     * Generates the class, or finds it in CGLIB's cache.
     *
     * @param service the class that it stands for
     * @param subclass whether to extend that class
     * @param interfaces further interfaces to implement
     * @param filter picks each method's callback; filters that pick alike must be equal
     * @param callbackTypes the callbacks' types
     */
    public static ForwardingClass generate(
            Class<?> service,
            boolean subclass,
            Collection<Class<?>> interfaces,
            CallbackFilter filter,
            Class<?>... callbackTypes) {
        Set<Class<?>> implemented = new LinkedHashSet<>(interfaces);
        boolean extend = subclass && !service.isInterface();
        if (service.isInterface()) {
            implemented.add(service);
        }
        // Package-private types and methods are reachable only from their own package and class loader.
        Class<?> neighbour = extend
                ? service
                : implemented.stream()
                        .filter(type -> !Modifier.isPublic(type.getModifiers()))
                        .findFirst()
                        .orElse(service);
        Class<?> home =
                Hierarchy.isPlatform(neighbour) || neighbour.getModule().isNamed() ? ForwardingClass.class : neighbour;
        Enhancer enhancer = new Enhancer() {
            @Override
            @SuppressWarnings("rawtypes") // CGLIB's signature.
            protected void filterConstructors(Class type, List constructors) {
                // No constructor is ever called, so private ones are no obstacle.
            }
        };
        enhancer.setSuperclass(extend ? service : Object.class);
        enhancer.setInterfaces(implemented.toArray(Class<?>[]::new));
        enhancer.setClassLoader(
                home == ForwardingClass.class && !Hierarchy.isPlatform(neighbour)
                        ? neighbour.getClassLoader()
                        : home.getClassLoader());
        enhancer.setContextClass(home);
        enhancer.setNamingPolicy(
                new Naming(home.getPackageName(), service.getName(), variant(extend, implemented, callbackTypes)));
        enhancer.setAttemptLoad(true);
        enhancer.setCallbackFilter(filter);
        enhancer.setCallbackTypes(callbackTypes);
        return new ForwardingClass(enhancer.createClass());
    }

    private static String variant(boolean extend, Set<Class<?>> interfaces, Class<?>[] callbackTypes) {
        return Integer.toHexString((extend + interfaces.toString() + Arrays.toString(callbackTypes)).hashCode());
    }

    /** Returns the generated class. */
    public Class<?> type() {
        return generated;
    }

    /** Returns an instance, without running any constructor. */
    public Object newInstance(Callback... callbacks) {
        Factory instance = (Factory) instantiator.newInstance();
        instance.setCallbacks(callbacks);
        return instance;
    }

    /** Names the class after what it is made of, so that one generated ahead of time is found again, and no other. */
    private record Naming(String packageName, String service, String variant) implements NamingPolicy {
        @Override
        public String getClassName(
                String prefix, String source, Object key, org.springframework.cglib.core.Predicate taken) {
            String simple = service.substring(service.lastIndexOf('.') + 1).replace('/', '_');
            String name = (packageName.isEmpty() ? "" : packageName + ".") + simple + "$$AutoInject$$" + variant;
            String unique = name;
            for (int i = 2; taken.evaluate(unique); i++) {
                unique = name + "$" + i;
            }
            return unique;
        }
    }
}
