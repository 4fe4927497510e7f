package dev.autoinject.internal.integration.grpc;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import io.grpc.BindableService;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.core.PriorityOrdered;

/** Opens one scope for a call. It is current in each of the call's callbacks, whichever thread runs them. */
record CallScopes(Gateway gateway) implements ServerInterceptor, PriorityOrdered {
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        if (!gateway.isInUse()) {
            return next.startCall(call, headers);
        }
        String name = Objects.requireNonNullElse(call.getMethodDescriptor().getBareMethodName(), "");
        ScopedCall<Q> scoped = new ScopedCall<>(gateway.scopes().open(), method -> implementsCall(method, name));
        scoped.start(() -> next.startCall(call, headers));
        return scoped;
    }

    /** The generator writes a call's name in camel case, on the service's base class or on an interface beside it. */
    private static boolean implementsCall(Method method, String call) {
        Class<?> declaring = method.getDeclaringClass();
        return (BindableService.class.isAssignableFrom(declaring)
                        || declaring.getName().endsWith("Grpc$AsyncService"))
                && method.getName().replace("_", "").equalsIgnoreCase(call.replace("_", ""));
    }

    /** gRPC runs a call's callbacks one at a time, and ends with exactly one of onCancel and onComplete. */
    private static final class ScopedCall<Q> extends ServerCall.Listener<Q> {
        private final Scope scope;
        private final Predicate<Method> handler;
        private final AtomicBoolean ended = new AtomicBoolean();
        private ServerCall.Listener<Q> delegate = new ServerCall.Listener<>() {};

        ScopedCall(Scope scope, Predicate<Method> handler) {
            this.scope = scope;
            this.handler = handler;
        }

        void start(Supplier<ServerCall.Listener<Q>> starter) {
            boolean started = false;
            try {
                inScope(() -> delegate = starter.get());
                started = true;
            } finally {
                if (!started) {
                    end();
                }
            }
        }

        @Override
        public void onMessage(Q message) {
            inScope(() -> delegate.onMessage(message));
        }

        @Override
        public void onHalfClose() {
            inScope(delegate::onHalfClose);
        }

        @Override
        public void onReady() {
            inScope(delegate::onReady);
        }

        @Override
        public void onCancel() {
            last(delegate::onCancel);
        }

        @Override
        public void onComplete() {
            last(delegate::onComplete);
        }

        private void last(Runnable callback) {
            try {
                inScope(callback);
            } finally {
                end();
            }
        }

        private void inScope(Runnable callback) {
            ScopeEntry entry = scope.enterForDelivery();
            try {
                entry.reserveFor(handler);
                callback.run();
            } finally {
                entry.close();
            }
        }

        private void end() {
            if (ended.compareAndSet(false, true)) {
                scope.release();
            }
        }
    }
}
