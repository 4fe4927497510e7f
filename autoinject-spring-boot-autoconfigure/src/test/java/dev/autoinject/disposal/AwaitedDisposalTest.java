package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** What a destroy method returns is awaited before the service's dependencies go. */
class AwaitedDisposalTest {
    @Service
    static class Socket extends Tracked {}

    @Service
    record Later(Socket socket, Journal journal) {
        @PreDestroy
        Future<Void> flush() {
            return flushOnceAwaited(journal);
        }
    }

    @Service
    record Reactive(Socket socket, Journal journal) {
        @PreDestroy
        Mono<?> flush() {
            return Mono.fromFuture(() -> flushOnceAwaited(journal));
        }
    }

    /** Completes only after the calling thread has blocked, so a caller that does not wait gets ahead of the flush. */
    private static CompletableFuture<Void> flushOnceAwaited(Journal journal) {
        Thread caller = Thread.currentThread();
        return CompletableFuture.runAsync(() -> {
            TestApp.eventually(
                    () -> assertThat(caller.getState()).isIn(Thread.State.WAITING, Thread.State.TIMED_WAITING));
            journal.add("flushed");
        });
    }

    @ParameterizedTest
    @ValueSource(classes = {Later.class, Reactive.class})
    void aFutureOrPublisherCompletesFirst(Class<?> service) {
        Wiring.of(Socket.class, service).run(app -> {
            app.inScope(() -> app.get(service));
            assertThat(app.log()).containsExactly("flushed", "closed Socket");
        });
    }

    @Service
    static class Failing {
        @PreDestroy
        Mono<Void> flush() {
            return Mono.error(new IllegalStateException("disk full"));
        }
    }

    @Test
    void itsFailureIsReported() {
        Wiring.of(Failing.class)
                .failing(Failing.class)
                .run(app -> assertThatThrownBy(() -> app.inScope(() -> app.get(Failing.class)))
                        .hasMessageContaining("disk full"));
    }
}
