package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.scheduling.support.ScheduledMethodRunnable;
import org.springframework.util.ClassUtils;

/**
 * Keeps a run's scope until the future that its method returns is complete. Spring's task drops the result, so it is
 * given a target that sees it first.
 */
final class FutureRuns {
    private FutureRuns() {}

    static boolean returnsFuture(Method method) {
        return CompletionStage.class.isAssignableFrom(method.getReturnType());
    }

    /** Changes a task if its method returns a future. A scoped service's proxy keeps the scope by itself. */
    static void keepScopesOf(Runnable task, ScopeManager scopes) {
        if (!(task instanceof ScheduledMethodRunnable run)
                || !returnsFuture(run.getMethod())
                || run.getTarget() instanceof ScopeProxy) {
            return;
        }
        Method method = run.getMethod();
        boolean byClass = !method.getDeclaringClass().isInterface();
        Class<?> type = ClassUtils.getUserClass(run.getTarget());
        if ((method.getModifiers() & (Modifier.PRIVATE | Modifier.FINAL | Modifier.STATIC)) != 0
                || (byClass && (Modifier.isFinal(type.getModifiers()) || type.isSealed()))) {
            LogFactory.getLog(FutureRuns.class)
                    .warn("The scope of " + Names.of(method) + " ends when it returns, before its future is complete,"
                            + " since no proxy can override it. Fix: make the method public, and neither it nor its"
                            + " class final.");
            return;
        }
        ProxyFactory factory = new ProxyFactory(run.getTarget());
        factory.setProxyTargetClass(byClass);
        factory.addAdvice((MethodInterceptor) call -> call.getMethod().getName().equals(method.getName())
                ? ScopedCalls.inCurrent(
                        Objects.requireNonNull(scopes.current()),
                        method,
                        call.getArguments(),
                        (scope, arguments) -> call.proceed())
                : call.proceed());
        Reliance.SCHEDULED_FUTURES.require().write(run, "target", factory.getProxy(type.getClassLoader()));
    }
}
