package dev.autoinject.injector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.ScopedWorker;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A worker gives each item a scope, and holds a bounded number of items. */
class ScopedWorkerTest {
    @Service
    static class Unit extends Tracked {}

    @Test
    void aWorkerRunsEachItemInAScopeOfItsOwn() {
        Wiring.of(Unit.class).run(app -> {
            try (ScopedWorker<Integer, Unit> worker =
                    app.injector().worker(Unit.class, (Unit unit, Integer item) -> 6 / item > 0 ? unit : null)) {
                List<CompletableFuture<Unit>> futures =
                        Stream.of(1, 0, 2).map(worker::submit).toList();
                assertThat(worker.results())
                        .containsExactlyInAnyOrder(
                                futures.get(0).get(), futures.get(2).get())
                        .doesNotHaveDuplicates();
                assertThatThrownBy(futures.get(1)::get).hasCauseInstanceOf(ArithmeticException.class);
                assertThat(app.log()).hasSize(3);
                assertThat(worker.results()).isEmpty();
            }
            assertThatThrownBy(() -> app.injector().worker(Runnable.class, (runnable, item) -> item))
                    .hasMessageContaining("MISSING_SERVICE");
        });
    }

    @Test
    void aWorkersBacklogIsBoundedAndCloseCancelsIt() {
        Queue<Runnable> queue = new ArrayDeque<>();
        Wiring.of()
                .with(runner -> runner.withBean("taskExecutor", Executor.class, () -> queue::add))
                .runOnce(app -> {
                    ScopedWorker<Integer, Integer> worker =
                            app.injector().worker(Journal.class, (Journal journal, Integer item) -> item);
                    IntStream.range(0, ScopedWorker.MAX_BACKLOG).forEach(worker::submit);
                    assertThatThrownBy(() -> worker.submit(-1))
                            .isInstanceOf(RejectedExecutionException.class)
                            .hasMessageContaining("10000 unfinished");
                    queue.remove().run();
                    worker.submit(-2);
                    queue.forEach(Runnable::run);
                    assertThatThrownBy(() -> worker.results().toList())
                            .hasMessageContaining("1 results were given to their futures only");
                    assertThat(worker.results())
                            .hasSize(ScopedWorker.MAX_BACKLOG)
                            .startsWith(1)
                            .endsWith(-2);
                    CompletableFuture<Integer> pending = worker.submit(-3);
                    worker.close();
                    queue.forEach(Runnable::run);
                    assertThat(pending).isCancelled();
                    assertThat(worker.results()).isEmpty();
                    assertThatThrownBy(() -> worker.submit(-4)).hasMessageContaining("closed");
                });
    }
}
