package dev.autoinject.internal.proxy;

import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopedKey;
import java.lang.reflect.Method;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;

/**
 * Keeps one {@code @InScope} call from opening several scopes on its way in.
 *
 * <p>A call of a scoped service passes its proxy, perhaps {@code @Async}, and then each decorator and the instance, any
 * of which may carry {@link InScopeAdvice}. The first of them opens the scope and notes the call here, and each later
 * layer is admitted once. The note is kept in the scope and not on the thread, since {@code @Async} changes threads on
 * the way.
 */
public final class InScopeRoutes {
    private static final ScopedKey KEY = new Key();

    private final Map<ScopeProxyFactory.Target, List<Object>> layers = new ConcurrentHashMap<>(2);
    private final BitSet passed = new BitSet();
    private ScopeProxyFactory.@Nullable Target service;
    private String method = "";

    /**
     * A place in a service.
     *
     * @param service the service
     * @param depth 0 for its own instance, and from 1 for its decorators, innermost first
     */
    record Layer(ScopeProxyFactory.Target service, int depth) {}

    private InScopeRoutes() {}

    /** Returns a scope's routes. The scope must not have ended. */
    public static InScopeRoutes of(Scope scope) {
        return (InScopeRoutes) scope.instance(KEY);
    }

    /** Returns a scope's routes, unless there is no scope or it has begun to end. */
    public static @Nullable InScopeRoutes ifOpen(@Nullable Scope scope) {
        if (scope == null || scope.scopes().isShutDown() || !scope.tryHold()) {
            return null;
        }
        try {
            return of(scope);
        } finally {
            scope.release();
        }
    }

    /** Notes a scope's instance of a service and its decorators, innermost first. */
    public static void decorated(Scope scope, ScopeProxyFactory.Target service, Object[] all) {
        of(scope).layers.put(service, List.of(all));
    }

    /** Tells a scope of the layers of a per-value singleton, which were noted where it is stored. */
    public static void copyLayers(ScopeProxyFactory.Target service, Scope storage, Scope scope) {
        of(scope).layers.put(service, Objects.requireNonNull(of(storage).layers.get(service)));
    }

    /** Returns what was noted of a service in the current scope. Its instance there must exist. */
    static List<Object> layersOf(ScopeProxyFactory.Target service) {
        Scope scope = service.scopes().current();
        return scope == null ? List.of() : of(scope).layers.getOrDefault(service, List.of());
    }

    /** Returns whether the scope was opened for a call of this method that has yet to reach an instance. */
    public synchronized boolean awaits(Method called) {
        return method.equals(called.getName()) && !passed.get(0);
    }

    synchronized void openedFor(ScopeProxyFactory.Target called, Method calledMethod) {
        service = called;
        method = calledMethod.getName();
        passed.clear();
    }

    /** Returns whether this is the call that the scope was opened for; true only once for each layer. */
    synchronized boolean admit(Layer layer, Method called) {
        boolean admitted =
                layer.service().equals(service) && method.equals(called.getName()) && !passed.get(layer.depth());
        if (admitted) {
            passed.set(layer.depth());
        }
        return admitted;
    }

    /** Returns the place of the decorator behind whose advice this object is. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Layer layerOf(Object target) {
        for (Map.Entry<ScopeProxyFactory.Target, List<Object>> decorated : layers.entrySet()) {
            for (int depth = 1; depth < decorated.getValue().size(); depth++) {
                for (Object each = decorated.getValue().get(depth);
                        each != null;
                        each = AopProxyUtils.getSingletonTarget(each)) {
                    if (each == target) {
                        return new Layer(decorated.getKey(), depth);
                    }
                }
            }
        }
        return null;
    }

    /** Returns this scope's object for a place. The scope must be current. */
    Object objectAt(Layer layer) {
        Object outermost = layer.service().instance();
        List<Object> all = layers.get(layer.service());
        return all == null ? outermost : all.get(layer.depth());
    }

    private static final class Key implements ScopedKey {
        @Override
        public int slot() {
            return -1;
        }

        @Override
        public String label() {
            return "an @InScope method";
        }

        @Override
        public Object createIn(Scope scope) {
            return new InScopeRoutes();
        }

        @Override
        public RuntimeException cycle() {
            return new IllegalStateException("Routes depend on nothing");
        }
    }
}
