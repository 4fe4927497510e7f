package dev.autoinject.internal.async;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.Work;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Keeps scopes for Reactor's publishers, and for the types that Spring adapts to them. It needs Reactor. */
public final class Publishers {
    private Publishers() {}

    /** Returns a publisher that gives each subscription a fresh scope. */
    public static Publisher<?> inFreshScopes(ScopeManager scopes, Function<Scope, Publisher<?>> source) {
        return Flux.defer(() -> {
            Scope scope = scopes.open();
            try {
                return ScopedSubscriber.publish(source.apply(scope), false, scope, scope.tryLease(), false);
            } finally {
                scope.release();
            }
        });
    }

    /** Returns whether a method with this return type may return our wrapper in place of its own publisher. */
    static boolean canStandIn(Class<?> declared) {
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(declared);
        return adapter != null
                && adapter.getDescriptor().isDeferred()
                && declared.isAssignableFrom(adapter.getReactiveType());
    }

    /** Returns a publisher that makes a call for each subscription. */
    static Object deferred(Class<?> declared, Work<Object, Throwable> call) {
        ReactiveAdapter adapter = adapterOf(declared);
        return adapter.fromPublisher(defer(!adapter.isMultiValue(), () -> resultOf(call, adapter)));
    }

    /**
     * Holds a scope until the first subscription to a result ends. The scope's services are disposed then, so a further
     * subscription makes the call again, if it can be made again.
     */
    static Object hold(Scope scope, Class<?> declared, Object result, @Nullable Work<Object, Throwable> again) {
        return hold(scope, adapterOf(declared), result, again, false);
    }

    static Object holdIfPublisher(Scope scope, Object result, @Nullable Work<Object, Throwable> again) {
        boolean plain = result instanceof Mono || result instanceof Flux;
        return plain ? hold(scope, kindOf(result), result, again) : result;
    }

    static Object deliver(Scope scope, Object result) {
        return result instanceof Publisher ? hold(scope, adapterOf(kindOf(result)), result, null, true) : result;
    }

    /** The adapter for any publisher makes a Flux of it, and Spring's callers tell a Mono by its class. */
    private static Class<?> kindOf(Object publisher) {
        return publisher instanceof Mono ? Mono.class : Publisher.class;
    }

    private static Object hold(
            Scope scope,
            ReactiveAdapter adapter,
            Object result,
            @Nullable Work<Object, Throwable> again,
            boolean delivery) {
        Lease lease = scope.tryLease();
        if (lease == null) {
            return result;
        }
        Publisher<?> source = adapter.toPublisher(ScopedCalls.COROUTINES ? Coroutines.flowIn(scope, result) : result);
        boolean single = !adapter.isMultiValue() || source instanceof Mono;
        AtomicReference<@Nullable Lease> unused = new AtomicReference<>(lease);
        return adapter.fromPublisher(defer(single, () -> {
            Lease first = unused.getAndSet(null);
            return first == null && again != null
                    ? resultOf(again, adapter)
                    : ScopedSubscriber.publish(
                            source, single, scope, first != null ? first : scope.tryLease(), delivery);
        }));
    }

    private static Publisher<?> defer(boolean single, Supplier<Publisher<?>> source) {
        return single ? Mono.defer(() -> Mono.from(source.get())) : Flux.defer(() -> Flux.from(source.get()));
    }

    private static Publisher<?> resultOf(Work<Object, Throwable> call, ReactiveAdapter adapter) {
        try {
            return adapter.toPublisher(call.run());
        } catch (Throwable failure) {
            return Mono.error(failure);
        }
    }

    private static ReactiveAdapter adapterOf(Class<?> type) {
        return Objects.requireNonNull(
                ReactiveAdapterRegistry.getSharedInstance().getAdapter(type));
    }
}
