package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.CallValues;
import dev.autoinject.internal.async.Stages;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.proxy.Calls;
import dev.autoinject.internal.proxy.InScopeRoutes;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.request.CreationChain;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.scope.CurrentScope;
import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ValueChange;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.interceptor.AsyncExecutionAspectSupport;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.BridgeMethodResolver;

/**
 * Takes a lease before Spring's interceptor hands a call to its executor. The call, its exception handler and the
 * completion of its future all run under that lease, so the executor need know nothing of scopes.
 */
final class AsyncInterceptor implements MethodInterceptor {
    private static final ThreadLocal<@Nullable Call> SUBMITTING = new ThreadLocal<>();

    private static final String CALL = Call.class.getName();

    private final ScopeManager scopes;
    private final MethodInterceptor async;
    private final @Nullable Method handleError;
    private final Map<Called, Boolean> inScope = new ConcurrentHashMap<>();

    private record Called(Method method, Class<?> type) {}

    AsyncInterceptor(ScopeManager scopes, Advisor springs) {
        if (!(springs.getAdvice() instanceof MethodInterceptor interceptor)) {
            throw Reliance.ASYNC_METHODS.broken("the advice of @Async being a MethodInterceptor");
        }
        this.scopes = scopes;
        this.async = interceptor;
        this.handleError = async instanceof AsyncExecutionAspectSupport
                ? Reliance.ASYNC_METHODS.require().method("handleError")
                : null;
    }

    /** Returns the lease of the call that this thread is handing to an executor. A second lease would outlast a cancel. */
    static @Nullable Lease takeSubmitted() {
        Call call = SUBMITTING.get();
        SUBMITTING.set(null);
        // If the thread has moved on since, the task comes from a bean that is being created on the way.
        return call != null
                        && Objects.equals(call.submittedIn, CurrentScope.top())
                        && call.submittedDuring
                                .subjects()
                                .equals(RequestInference.chain().subjects())
                ? call.lease
                : null;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        return submit(invocation, async);
    }

    /** The first half of {@link #invoke}, for a proxy that still has Spring's interceptor next in its chain. */
    @Nullable
    Object beforeSpring(MethodInvocation invocation) throws Throwable {
        return submit(invocation, call -> {
            ((ProxyMethodInvocation) invocation).setUserAttribute(CALL, call);
            return invocation.proceed();
        });
    }

    /** The second half, which follows Spring's interceptor in the chain, and so runs on the executor. */
    static @Nullable Object afterSpring(MethodInvocation invocation) throws Throwable {
        return ((ProxyMethodInvocation) invocation).getUserAttribute(CALL) instanceof Call call
                ? call.proceed()
                : invocation.proceed();
    }

    private @Nullable Object submit(MethodInvocation invocation, MethodInterceptor toExecutor) throws Throwable {
        Call call = new Call(invocation);
        Object result;
        SUBMITTING.set(call);
        try {
            result = toExecutor.invoke(call);
        } catch (Throwable rejected) {
            call.finish();
            throw rejected;
        } finally {
            SUBMITTING.set(null);
        }
        if (call.returns(CompletableFuture.class) && result instanceof CompletableFuture<?> future) {
            return Stages.relay(future, call::complete);
        }
        return call.returns(Future.class) && result instanceof Future<?> future
                ? new Cancellable<>(future, call)
                : result;
    }

    private boolean needsFreshScope(Called called) {
        if (!inScope.computeIfAbsent(called, key -> ScopeNeed.of(key.method(), key.type()) == ScopeNeed.FRESH)) {
            return false;
        }
        // A scoped service's proxy has opened the scope already, in order to find the instance.
        InScopeRoutes routes = InScopeRoutes.ifOpen(scopes.inheritable());
        return routes == null || !routes.awaits(called.method());
    }

    private final class Call implements MethodInvocation {
        final Lease lease;
        final @Nullable ScopeEntry submittedIn = CurrentScope.top();
        final CreationChain submittedDuring = RequestInference.chain();
        private final MethodInvocation invocation;
        private final Method specific;
        private final boolean fresh;
        private volatile boolean finished;

        Call(MethodInvocation invocation) {
            Class<?> type = AopUtils.getTargetClass(Objects.requireNonNull(invocation.getThis()));
            this.invocation = invocation;
            this.specific = BridgeMethodResolver.getMostSpecificMethod(invocation.getMethod(), type);
            this.fresh = needsFreshScope(new Called(invocation.getMethod(), type));
            this.lease = fresh && !takeOpenedScope()
                    ? Lease.on(CallValues.of(scopes, specific, invocation.getArguments())
                            .open())
                    : Lease.onInheritedOrFresh(scopes);
        }

        /** An entry point may have opened a scope for this very call, and taken its arguments from there. */
        private boolean takeOpenedScope() {
            ScopeEntry entry = CurrentScope.entry(scopes);
            Scope reserved = entry != null && entry.takeReservation(specific) ? entry.scope() : null;
            if (reserved != null) {
                CallValues.putInto(reserved, specific, invocation.getArguments());
            }
            return reserved != null;
        }

        boolean returns(Class<?> type) {
            return specific.getReturnType() == type;
        }

        void finish() {
            finished = true;
            lease.abandon();
        }

        void complete(Runnable completion) {
            lease.visit(() -> {
                finish();
                // The stages are the caller's code, which must not go on as the tenant that the call was for.
                ValueChange change = ScopeNeed.marksItsCalls(specific)
                        ? Objects.requireNonNull(scopes.current()).change()
                        : null;
                if (change == null) {
                    completion.run();
                    return null;
                }
                return scopes.inFresh(change.before(), () -> {
                    completion.run();
                    return null;
                });
            });
        }

        @Override
        public @Nullable Object proceed() throws Throwable {
            // An executor may run the call on the thread that submits it.
            SUBMITTING.set(null);
            return lease.visit(() -> {
                if (finished) {
                    throw new CancellationException();
                }
                if (!returns(CompletableFuture.class)) {
                    finish();
                }
                if (fresh) {
                    Objects.requireNonNull(CurrentScope.top()).reserveFor(getMethod()::equals);
                }
                return run();
            });
        }

        private @Nullable Object run() throws Throwable {
            try {
                return invocation.proceed();
            } catch (Throwable failure) {
                if (handleError == null || Future.class.isAssignableFrom(specific.getReturnType())) {
                    throw failure;
                }
                return Calls.invoke(async, handleError, new Object[] {failure, specific, getArguments()});
            }
        }

        @Override
        public Method getMethod() {
            return invocation.getMethod();
        }

        @Override
        public Object[] getArguments() {
            return invocation.getArguments();
        }

        @Override
        public @Nullable Object getThis() {
            return invocation.getThis();
        }

        @Override
        public AccessibleObject getStaticPart() {
            return invocation.getStaticPart();
        }
    }

    /** A task that is cancelled while queued never calls {@code proceed()}. */
    private record Cancellable<T>(Future<T> future, Call call) implements Future<T> {
        @Override
        public boolean cancel(boolean interrupt) {
            boolean cancelled = future.cancel(interrupt);
            if (cancelled) {
                call.finish();
            }
            return cancelled;
        }

        @Override
        public boolean isCancelled() {
            return future.isCancelled();
        }

        @Override
        public boolean isDone() {
            return future.isDone();
        }

        @Override
        public T get() throws InterruptedException, ExecutionException {
            return future.get();
        }

        @Override
        public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
            return future.get(timeout, unit);
        }
    }
}
