package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scopes;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Takes a lease before Spring's interceptor hands a call to its executor, and runs the call under it. */
record AsyncInterceptor(Scopes scopes, MethodInterceptor async) implements MethodInterceptor {
    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Lease lease = scopes.capture();
        Object result;
        try {
            result = async.invoke(new Leased(invocation, lease));
        } catch (Throwable rejected) {
            lease.abandon();
            throw rejected;
        }
        // A task that is cancelled while queued never calls proceed().
        if (result instanceof CompletableFuture<?> future) {
            future.whenComplete((value, failure) -> lease.abandon());
        } else if (result instanceof Future<?> future && invocation.getMethod().getReturnType() == Future.class) {
            return new Cancellable<>(future, lease);
        }
        return result;
    }

    private record Leased(MethodInvocation invocation, Lease lease) implements MethodInvocation {
        @Override
        public @Nullable Object proceed() throws Throwable {
            return lease.run(invocation::proceed);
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

    private record Cancellable<T>(Future<T> future, Lease lease) implements Future<T> {
        @Override
        public boolean cancel(boolean interrupt) {
            boolean cancelled = future.cancel(interrupt);
            if (cancelled) {
                lease.abandon();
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
