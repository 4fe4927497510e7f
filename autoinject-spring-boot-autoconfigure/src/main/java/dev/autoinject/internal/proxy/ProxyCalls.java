package dev.autoinject.internal.proxy;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.Transactions;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;

/** Forwards the calls of a service's proxy, each in the scope that its method needs. */
final class ProxyCalls {
    private final Class<?> service;
    private final ScopeProxyFactory.Target target;
    private final Map<Method, Need> needs = new ConcurrentHashMap<>(2);

    private record Need(ScopeNeed scope, Method specific, boolean async) {}

    /** Makes the call on an instance. */
    interface Invoker {
        @Nullable
        Object invoke(Object instance, Object[] arguments) throws Throwable;
    }

    ProxyCalls(Class<?> service, ScopeProxyFactory.Target target) {
        this.service = service;
        this.target = target;
    }

    private @Nullable Object invoke(
            Scope scope, Object instance, Need need, Method method, Object[] arguments, Invoker invoker)
            throws Throwable {
        if (need.scope() == ScopeNeed.FRESH) {
            InScopeRoutes.of(scope).openedFor(target, method);
        }
        return invoker.invoke(instance, arguments);
    }

    private Need needOf(Method method) {
        Method specific = BridgeMethodResolver.getMostSpecificMethod(method, service);
        return new Need(target.needOf(method), specific, ScopeNeed.isAsync(specific, service));
    }

    @Nullable
    Object forward(Method method, Object[] arguments, Invoker invoker) throws Throwable {
        Need need = needs.computeIfAbsent(method, this::needOf);
        ScopeManager scopes = target.scopes();
        ScopedCalls.Call call = (scope, given) -> {
            if (!need.async()) {
                return scope.runWithOwnDatabase(() -> invoke(scope, target.instance(), need, method, given, invoker));
            }
            // The work runs on another thread, but its instance is made on this one, which may be in another database.
            Object instance = scope.change() == null ? target.instance() : Transactions.outside(target::instance);
            return invoke(scope, Objects.requireNonNull(instance), need, method, given, invoker);
        };
        return switch (need.scope()) {
            case CURRENT -> invoker.invoke(target.instance(), arguments);
            case INHERITED_OR_FRESH ->
                scopes.inheritable() != null
                        ? invoker.invoke(target.instance(), arguments)
                        : scopes.inFresh(() -> invoker.invoke(target.instance(), arguments));
            case CURRENT_OR_FRESH -> ScopedCalls.inCurrentOrFresh(scopes, need.specific(), arguments, call);
            case FRESH -> ScopedCalls.inFresh(scopes, need.specific(), arguments, call);
        };
    }
}
