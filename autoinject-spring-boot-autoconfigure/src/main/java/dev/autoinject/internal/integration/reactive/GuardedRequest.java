package dev.autoinject.internal.integration.reactive;

import dev.autoinject.internal.scope.LeftOpen;
import dev.autoinject.internal.scope.Scope;
import org.reactivestreams.Subscription;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** Keeps a handler that waited for the request's body from leaving a scope on the event loop. */
final class GuardedRequest extends ServerHttpRequestDecorator {
    private final Scope scope;

    GuardedRequest(ServerHttpRequest request, Scope scope) {
        super(request);
        this.scope = scope;
    }

    @Override
    public Flux<DataBuffer> getBody() {
        return super.getBody()
                .transform(Operators.<DataBuffer, DataBuffer>lift((source, actual) -> new Guard(actual, scope)));
    }

    private record Guard(CoreSubscriber<? super DataBuffer> actual, Scope scope) implements CoreSubscriber<DataBuffer> {
        @Override
        public Context currentContext() {
            return actual.currentContext();
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            actual.onSubscribe(subscription);
        }

        @Override
        public void onNext(DataBuffer buffer) {
            LeftOpen.guard(scope, () -> actual.onNext(buffer));
        }

        @Override
        public void onError(Throwable failure) {
            LeftOpen.guard(scope, () -> actual.onError(failure));
        }

        @Override
        public void onComplete() {
            LeftOpen.guard(scope, actual::onComplete);
        }
    }
}
