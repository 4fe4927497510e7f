package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.core.InfrastructureProxy;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * Makes the proxies of scoped services.
 *
 * <p><b>The problem.</b> A singleton has one field for all users, but each user's scope has its own instance. And the
 * field's type may be any class, with package-private methods, public fields and a constructor that has side effects.
 *
 * <p><b>The approach.</b> Each service has one proxy, of a class that is generated as if it read:
 *
 * <pre>{@code
 *     class Cart$$AutoInject extends Cart {
 *         int size() { return ((Cart) handler.target()).size(); }    // the current scope's Cart
 *     }
 * }</pre>
 *
 * <p>No constructor runs ({@link GeneratedClass}). An ordinary method is a direct call like this one, written by {@link
 * ForwarderWriter}. The rest go through {@code SpecialCalls} by reflection: {@code Object}'s methods, serialisation,
 * and the methods that may need a scope opened first ({@link ProxyCalls}). A class that cannot be extended gets a proxy
 * of its interfaces.
 *
 * <p><b>Invariants.</b>
 *
 * <ul>
 *   <li>A proxy holds nothing of any scope, so it is safe to keep, share and serialise. Its identity does not change
 *       with the scope.
 *   <li>Every method that can be overridden is ({@link Overridable}), so none runs on the proxy's own empty fields. A
 *       class with a method that cannot be overridden gets no class proxy.
 *   <li>A method that returns the instance itself returns the proxy, so a fluent call does not let the instance out.
 * </ul>
 */
public final class ScopeProxyFactory {
    private static final Set<String> JSON_VALUE = Set.of("com.fasterxml.jackson.annotation.JsonValue");

    private ScopeProxyFactory() {}

    /** The service behind a proxy. */
    public interface Target {
        /** Returns the current scope's instance. */
        Object instance();

        /** Returns the current scope's instance, as an object that can be cast to the service's class. */
        Object dispatchTarget();

        /** Returns whether there is a current scope, with a value if the service needs one. */
        boolean isReachable();

        /** Returns which scope a call of a method runs in. */
        ScopeNeed needOf(Method method);

        ScopeManager scopes();

        /** Returns the service's class name. */
        String label();

        ServiceDefinition definition();

        boolean isDecorated();
    }

    /** Generates the proxy class: a subclass if {@code subclass}, else an implementation of the interfaces. */
    public static GeneratedClass generate(Target target, boolean subclass, Collection<Class<?>> interfaces) {
        Class<?> service = target.definition().type();
        List<Class<?>> implemented = new ArrayList<>(interfaces);
        // Jackson refuses a second @JsonValue, and the service's own is forwarded like any method.
        boolean ownJson =
                Hierarchy.methods(service).stream().anyMatch(method -> SpringAnnotations.has(method, JSON_VALUE));
        implemented.add(ownJson && subclass ? ScopeProxy.class : ScopeProxy.AsJson.class);
        // Spring keeps a transaction's connection under its DataSource, which must be one key for the proxy and the
        // instance.
        if (target.definition().per() != null && !InfrastructureProxy.class.isAssignableFrom(service)) {
            implemented.add(InfrastructureProxy.class);
        }
        if (subclass && AdvisedFace.isNeededBy(service)) {
            implemented.add(Advised.class);
        }
        return new GeneratedClass(
                service,
                subclass,
                implemented,
                method -> !ReflectionUtils.isObjectMethod(method)
                        && method.getDeclaringClass() != ScopeProxy.AsJson.class
                        && !isWriteReplace(method)
                        && !isUnwrapping(method, service)
                        && !AdvisedFace.declares(method)
                        && (subclass || !isOutOfReach(method, service))
                        && target.needOf(method) == ScopeNeed.CURRENT);
    }

    private static boolean isUnwrapping(Method method, Class<?> service) {
        return method.getDeclaringClass() == InfrastructureProxy.class
                && !InfrastructureProxy.class.isAssignableFrom(service);
    }

    /** The service may declare it too, for its instances. */
    private static boolean isWriteReplace(Method method) {
        return method.getName().equals("writeReplace") && method.getParameterCount() == 0;
    }

    /** Returns whether a generic method gives its callers the class itself, which a proxy of interfaces cannot be. */
    private static boolean isOutOfReach(Method method, Class<?> service) {
        if (!method.getReturnType().isAssignableFrom(service)) {
            return false;
        }
        Class<?> returned = ResolvableType.forMethodReturnType(method, service).toClass();
        return returned != method.getReturnType() && !returned.isInterface() && returned.isAssignableFrom(service);
    }

    public static Object create(GeneratedClass generated, Class<?> service, Target target) {
        return generated.newInstance(new SpecialCalls(service, target, generated.fields()));
    }

    private static final class SpecialCalls implements Forwarder.Handler {
        private final Class<?> service;
        private final Target target;
        private final PublicFields fields;
        private final ProxyCalls calls;
        private final AdvisedFace face;

        SpecialCalls(Class<?> service, Target target, PublicFields fields) {
            this.service = service;
            this.target = target;
            this.fields = fields;
            this.calls = new ProxyCalls(service, target);
            this.face = new AdvisedFace(service, target);
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
            // The proxy is shared, so its identity must not change with the scope.
            if (ReflectionUtils.isEqualsMethod(method)) {
                return proxy == arguments[0];
            }
            if (ReflectionUtils.isHashCodeMethod(method)) {
                return System.identityHashCode(proxy);
            }
            if (method.getDeclaringClass() == ScopeProxy.AsJson.class || isUnwrapping(method, service)) {
                return target.instance();
            }
            if (isWriteReplace(method)) {
                return SerializedProxy.of(target);
            }
            if (AdvisedFace.declares(method)) {
                return Calls.invoke(face.advised(), method, arguments);
            }
            if (ReflectionUtils.isToStringMethod(method) && !target.isReachable()) {
                return target.definition().per() == null
                        ? "Proxy of the scoped service " + target.label() + " (no scope open)"
                        : "Proxy of the per-value singleton " + target.label() + " (no value)";
            }
            return calls.forward(method, arguments, (instance, given) -> {
                Object result = Calls.invoke(instance, method, given);
                return isSelf(instance, result) && Calls.canReturn(method, service, proxy) ? proxy : result;
            });
        }

        @Override
        public Object target() {
            return target.dispatchTarget();
        }

        @Override
        public @Nullable Object read(String field) throws Throwable {
            Object outermost = target.instance();
            List<Object> layers = target.isDecorated() ? InScopeRoutes.layersOf(target) : List.of();
            return fields.read(field, layers.isEmpty() ? outermost : layers.get(0));
        }

        /** A decorator's fluent method often returns what the layer below it returned. */
        @Override
        @SuppressWarnings("ReferenceEquality")
        public boolean isSelf(Object called, @Nullable Object result) {
            if (result == called) {
                return true;
            }
            if (result != null && target.isDecorated()) {
                for (Object layer : InScopeRoutes.layersOf(target)) {
                    if (layer == result) {
                        return true;
                    }
                }
            }
            return false;
        }
    }
}
