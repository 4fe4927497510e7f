package dev.autoinject.internal.lifetime;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.util.ClassUtils;

/** Waits for the future or publisher that a destroy method returns, as Spring does for a singleton's. */
final class PendingResults {
    private static final boolean REACTIVE =
            ClassUtils.isPresent("org.reactivestreams.Publisher", PendingResults.class.getClassLoader());

    private PendingResults() {}

    static void await(@Nullable Object result) throws InterruptedException, ExecutionException {
        if (result instanceof Future<?> future) {
            future.get();
        } else if (result instanceof CompletionStage<?> stage) {
            stage.toCompletableFuture().get();
        } else if (result != null && REACTIVE) {
            Completion.of(result).get();
        }
    }

    /** Keeps the optional Reactive Streams API out of the class that is always loaded. */
    private record Completion(CompletableFuture<Boolean> done) implements Subscriber<Object> {
        static Future<Boolean> of(Object result) {
            ReactiveAdapter adapter =
                    ReactiveAdapterRegistry.getSharedInstance().getAdapter(result.getClass());
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            if (adapter == null) {
                done.complete(true);
            } else {
                adapter.toPublisher(result).subscribe(new Completion(done));
            }
            return done;
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(Object item) {
            // Only the end matters.
        }

        @Override
        public void onError(Throwable failure) {
            done.completeExceptionally(failure);
        }

        @Override
        public void onComplete() {
            done.complete(true);
        }
    }
}
