package dev.autoinject.internal.async;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * The border of a scope in a reactive chain. Signals that go upstream, to the method's own operators, run in the scope.
 * Signals that go downstream reach the subscriber's code, which keeps the subscriber's scope. For a listener's delivery
 * the subscriber is the container, so both sides run in the scope.
 */
final class ScopedSubscriber implements CoreSubscriber<Object>, Subscription {
    private final CoreSubscriber<? super Object> actual;
    private final boolean single;
    private final Scope scope;
    private final @Nullable Lease lease;
    private final boolean delivery;
    private final @Nullable Scope subscribersScope;
    private volatile @Nullable Subscription subscription;

    private ScopedSubscriber(
            CoreSubscriber<? super Object> actual,
            boolean single,
            Scope scope,
            @Nullable Lease lease,
            boolean delivery) {
        this.actual = actual;
        this.single = single;
        this.scope = scope;
        this.lease = lease;
        this.delivery = delivery;
        this.subscribersScope = scope.scopes().current();
    }

    /** Returns a publisher for one subscription, at whose end the lease is given up. */
    static Publisher<Object> publish(
            Publisher<?> source, boolean single, Scope scope, @Nullable Lease lease, boolean delivery) {
        CarriedScope carried = new CarriedScope(ScopeEntry.detached(scope, !delivery), null);
        Flux<?> carrying = Flux.from(source).contextWrite(Context.of(CarriedScope.KEY, carried));
        Publisher<Object> publisher = subscriber -> {
            ScopedSubscriber border =
                    new ScopedSubscriber(Operators.toCoreSubscriber(subscriber), single, scope, lease, delivery);
            border.inside(() -> carrying.subscribe(border));
        };
        return single ? Mono.fromDirect(publisher) : Flux.from(publisher);
    }

    @Override
    public Context currentContext() {
        return actual.currentContext();
    }

    @Override
    public void onSubscribe(Subscription upstream) {
        subscription = upstream;
        downstream(false, () -> actual.onSubscribe(this));
    }

    @Override
    public void onNext(Object value) {
        // Whoever waits for a single value finds the scope ended, as after a plain call. A delivery has callbacks to
        // go.
        downstream(single && !delivery, () -> actual.onNext(value));
    }

    @Override
    public void onError(Throwable failure) {
        downstream(true, () -> actual.onError(failure));
    }

    @Override
    public void onComplete() {
        downstream(true, actual::onComplete);
    }

    @Override
    public void request(long count) {
        inside(() -> Objects.requireNonNull(subscription).request(count));
    }

    @Override
    public void cancel() {
        inside(() -> {
            letGo();
            Objects.requireNonNull(subscription).cancel();
        });
    }

    private void inside(Runnable signal) {
        boolean held = scope.tryHold();
        ScopeEntry entry = delivery ? scope.enterForDelivery() : scope.enterForWork();
        try {
            signal.run();
        } finally {
            entry.close();
            if (held) {
                scope.release();
            }
        }
    }

    private void downstream(boolean last, Runnable signal) {
        if (delivery) {
            inside(() -> {
                if (last) {
                    letGo();
                }
                signal.run();
            });
            return;
        }
        if (last) {
            letGo();
        }
        ScopedCalls.outside(scope, subscribersScope, signal);
    }

    private void letGo() {
        if (lease != null) {
            lease.abandon();
        }
    }
}
