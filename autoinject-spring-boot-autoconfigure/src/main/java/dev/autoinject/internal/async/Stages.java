package dev.autoinject.internal.async;

import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Keeps scopes for futures. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Stages {
    private Stages() {}

    /** Returns a future that completes as a stage does, but on an executor. Cancelling the future cancels the stage. */
    public static CompletableFuture<@Nullable Object> relay(CompletionStage<?> stage, Executor completing) {
        CompletableFuture<@Nullable Object> relayed = new CompletableFuture<>();
        stage.whenComplete((value, failure) -> completing.execute(() -> {
            if (failure == null) {
                relayed.complete(value);
            } else {
                relayed.completeExceptionally(failure);
            }
        }));
        // A minimal stage refuses all of Future's methods.
        if (stage.getClass() == CompletableFuture.class) {
            relayed.whenComplete((value, failure) -> ((Future<?>) stage).cancel(false));
        }
        return relayed;
    }

    static void hold(Scope scope, CompletionStage<?> stage) {
        Lease lease = scope.tryLease();
        if (lease != null) {
            stage.whenComplete((value, failure) -> lease.abandon());
        }
    }

    static CompletionStage<?> deliver(Scope scope, CompletionStage<?> stage) {
        Lease lease = scope.tryLease();
        if (lease == null) {
            return stage;
        }
        return relay(stage, completion -> {
            ScopeEntry entry = scope.enterForDelivery();
            try {
                completion.run();
            } finally {
                entry.close();
                lease.abandon();
            }
        });
    }
}
