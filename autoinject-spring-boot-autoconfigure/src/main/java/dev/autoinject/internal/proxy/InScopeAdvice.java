package dev.autoinject.internal.proxy;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AdvisedSupport;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ReflectiveMethodInvocation;
import org.springframework.core.BridgeMethodResolver;

/**
 * Runs a call in a fresh scope. A call of a scoped service moves to that scope's own instance, since the instance that
 * was called holds the state of its caller's scope.
 */
public final class InScopeAdvice implements MethodInterceptor {
    private final ScopeManager scopes;
    private final InScopeRoutes.@Nullable Layer own;
    private final boolean moves;

    private InScopeAdvice(ScopeManager scopes, InScopeRoutes.@Nullable Layer own, boolean moves) {
        this.scopes = scopes;
        this.own = own;
        this.moves = moves;
    }

    /** Returns the advice for objects that belong to no scope. */
    public static InScopeAdvice forOthers(ScopeManager scopes) {
        return new InScopeAdvice(scopes, null, false);
    }

    /** Returns the advice for decorators, which belong to a scope if what they wrap does. */
    public static InScopeAdvice forDecorators(ScopeManager scopes) {
        return new InScopeAdvice(scopes, null, true);
    }

    /** Returns the advice for the instances of a scoped or transient service. */
    public static InScopeAdvice forService(ScopeProxyFactory.Target service, boolean scoped) {
        return new InScopeAdvice(service.scopes(), new InScopeRoutes.Layer(service, 0), scoped);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Object target = Objects.requireNonNull(invocation.getThis());
        Method method = invocation.getMethod();
        InScopeRoutes routes = own != null || moves ? InScopeRoutes.ifOpen(scopes.current()) : null;
        InScopeRoutes.Layer layer = own != null || routes == null ? own : routes.layerOf(target);
        if (layer != null && routes != null && routes.admit(layer, method)) {
            return Objects.requireNonNull(scopes.current()).runWithOwnDatabase(invocation::proceed);
        }
        return ScopedCalls.inFresh(
                scopes,
                BridgeMethodResolver.getMostSpecificMethod(method, target.getClass()),
                invocation.getArguments(),
                (scope, arguments) -> scope.runWithOwnDatabase(() -> moves && layer != null
                        ? move(InScopeRoutes.of(scope), layer, method, arguments)
                        : ((ProxyMethodInvocation) invocation)
                                .invocableClone(arguments)
                                .proceed()));
    }

    /** The advice outside this one, such as {@code @Async}, has run already, so the call goes on from the same point. */
    private @Nullable Object move(InScopeRoutes routes, InScopeRoutes.Layer layer, Method method, Object[] arguments)
            throws Throwable {
        Object counterpart = routes.objectAt(layer);
        routes.openedFor(layer.service(), method);
        for (Object each = counterpart;
                each instanceof Advised advised;
                each = AopProxyUtils.getSingletonTarget(each)) {
            List<Advisor> advisors = List.of(advised.getAdvisors());
            int position = advisors.stream().map(Advisor::getAdvice).toList().indexOf(this);
            if (position >= 0) {
                AdvisedSupport rest = new AdvisedSupport();
                rest.addAdvisors(advisors.subList(position, advisors.size()));
                Object target = Objects.requireNonNull(advised.getTargetSource().getTarget());
                List<Object> chain = rest.getInterceptorsAndDynamicInterceptionAdvice(method, target.getClass());
                return new ReflectiveMethodInvocation(
                        advised, target, method, arguments, target.getClass(), chain) {}.proceed();
            }
        }
        return Calls.invoke(counterpart, method, arguments);
    }
}
