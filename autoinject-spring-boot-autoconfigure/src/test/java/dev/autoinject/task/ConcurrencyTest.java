package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ConcurrencyTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Service
    static class Bottom extends Tracked {
        Bottom() {
            Thread.yield();
        }
    }

    @Service
    static class Side extends Bottom {}

    @Service
    static class Left extends Tracked {
        @Inject
        Bottom a;

        @Inject
        Side b;
    }

    @Service
    static class Right extends Tracked {
        @Inject
        Side a;

        @Inject
        Bottom b;
    }

    @Test
    void twoThreadsCreatingOverlappingGraphsFromOppositeEndsGetOneInstanceOfEach() {
        Wiring.of(Bottom.class, Side.class, Left.class, Right.class).run(app -> {
            for (int round = 0; round < 500; round++) {
                try (ServiceScope scope = app.injector().openScope()) {
                    CyclicBarrier start = new CyclicBarrier(2);
                    Future<Left> left = threads.submit(() -> {
                        start.await();
                        return scope.get(Left.class);
                    });
                    start.await();
                    Right right = scope.get(Right.class);
                    assertThat(left.get().a).isSameAs(right.b);
                    assertThat(left.get().b).isSameAs(right.a);
                }
            }
            assertThat(app.log()).hasSize(4 * 500);
        });
    }

    @Test
    void closingFromTwoThreadsAtOnceLeavesATaskItsHold() {
        Wiring.of(Bottom.class).runOnce(app -> {
            for (int round = 0; round < 500; round++) {
                ServiceScope scope = app.injector().openScope();
                Bottom instance = scope.get(Bottom.class);
                Callable<Bottom> task = scope.wrap(() -> app.get(Bottom.class));
                CyclicBarrier start = new CyclicBarrier(2);
                Future<?> other = threads.submit(() -> {
                    start.await();
                    scope.close();
                    return null;
                });
                start.await();
                scope.close();
                other.get();
                assertThat(app.log()).hasSize(round);
                assertThat(task.call()).isSameAs(instance);
                assertThat(app.log()).hasSize(round + 1);
            }
        });
    }

    @Service
    static class Waiting {
        Waiting(Injector injector) {
            ServiceScope scope = injector.currentScope().orElseThrow();
            CompletableFuture.supplyAsync(() -> scope.get(Bottom.class)).join();
        }
    }

    @Test
    void aConstructorMayWaitForAnotherThreadInItsScope() {
        Wiring.of(Bottom.class, Waiting.class).run(app -> {
            app.inScope(() -> app.get(Waiting.class));
            assertThat(app.log()).containsExactly("closed Bottom");
        });
    }

    @Service
    static class Ping {
        Ping(Injector injector, CountDownLatch both) throws InterruptedException {
            both.countDown();
            both.await();
            injector.get(Pong.class);
        }
    }

    @Service
    static class Pong {
        Pong(Injector injector, CountDownLatch both) throws InterruptedException {
            both.countDown();
            both.await();
            injector.get(Ping.class);
        }
    }

    @Test
    void aCycleOfLookUpsAcrossThreadsIsAnErrorNotADeadlock() {
        Wiring.of(Ping.class, Pong.class)
                .with(runner -> runner.withBean(CountDownLatch.class, 2))
                .runOnce(app -> {
                    try (ServiceScope scope = app.injector().openScope()) {
                        Future<Ping> ping = threads.submit(() -> scope.get(Ping.class));
                        assertThatThrownBy(() -> scope.get(Pong.class)).hasMessageContaining("CYCLE");
                        assertThatThrownBy(ping::get).hasMessageContaining("CYCLE");
                    }
                });
    }

    @Service
    static class Slow extends Tracked {
        Slow(CyclicBarrier steps) throws Exception {
            steps.await();
            steps.await();
        }
    }

    @Test
    void anInstanceFinishedAfterItsScopeEndedIsDisposedAndRefused() {
        Wiring.of(Slow.class)
                .with(runner -> runner.withBean(CyclicBarrier.class, () -> new CyclicBarrier(2)))
                .runOnce(app -> {
                    ServiceScope scope = app.injector().openScope();
                    Future<Slow> slow = threads.submit(() -> scope.get(Slow.class));
                    app.bean(CyclicBarrier.class).await();
                    scope.close();
                    app.bean(CyclicBarrier.class).await();
                    assertThatThrownBy(slow::get).hasMessageContaining("the scope is closed");
                    assertThat(app.log()).containsExactly("closed Slow");
                });
    }

    /** What the test expects of one scope. */
    private static final class Expected {
        final ServiceScope scope;
        final Deque<Callable<Tracked>> tasks = new ArrayDeque<>();
        Tracked instance;
        boolean closed;

        Expected(ServiceScope scope) {
            this.scope = scope;
        }

        void saw(Tracked seen) {
            assertThat(seen).isSameAs(instance == null ? seen : instance);
            instance = seen;
        }
    }

    @Test
    void randomInterleavingsOfOpenGetWrapRunAndCloseMatchAModel() {
        Wiring.of(Bottom.class).run(app -> {
            for (long seed = 0; seed < 150; seed++) {
                Random random = new Random(seed);
                List<Expected> scopes = new ArrayList<>();
                for (int step = 0; step < 40; step++) {
                    if (scopes.isEmpty() || random.nextInt(6) == 0) {
                        scopes.add(new Expected(app.injector().openScope()));
                    }
                    act(app, scopes.get(random.nextInt(scopes.size())), random.nextInt(5));
                    check(app, scopes, seed);
                }
                for (Expected each : scopes) {
                    act(app, each, 4);
                    while (!each.tasks.isEmpty()) {
                        act(app, each, 3);
                    }
                }
                check(app, scopes, seed);
            }
        });
    }

    private void act(Wiring.App app, Expected expected, int action) throws Exception {
        Callable<Tracked> task = app.bean(Bottom.class)::self;
        if (action < 2 && expected.closed) {
            assertThatThrownBy(() -> expected.scope.get(Bottom.class)).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(() -> expected.scope.wrap(task)).isInstanceOf(IllegalStateException.class);
        } else if (action == 0) {
            expected.saw(expected.scope.get(Bottom.class));
        } else if (action == 1) {
            expected.tasks.add(expected.scope.wrap(task));
        } else if (action == 4) {
            expected.scope.close();
            expected.closed = true;
        } else if (!expected.tasks.isEmpty()) {
            Callable<Tracked> wrapped = expected.tasks.remove();
            expected.saw(action == 2 ? wrapped.call() : threads.submit(wrapped).get());
        }
    }

    private static void check(Wiring.App app, List<Expected> scopes, long seed) {
        Predicate<Expected> alive = each -> !each.closed || !each.tasks.isEmpty();
        assertThat(app.openScopes())
                .as("seed %d", seed)
                .isEqualTo(scopes.stream().filter(alive).count());
        assertThat(app.injector().currentScope())
                .as("seed %d", seed)
                .isEqualTo(scopes.stream()
                        .filter(each -> !each.closed)
                        .map(each -> each.scope)
                        .reduce((a, b) -> b));
        List<Expected> used =
                scopes.stream().filter(each -> each.instance != null).toList();
        assertThat(used.stream().map(each -> each.instance)).doesNotHaveDuplicates();
        used.forEach(
                each -> assertThat(each.instance.closes()).as("seed %d", seed).isEqualTo(alive.test(each) ? 0 : 1));
    }

    @Test
    void aWrappedTaskMayRunAgainOnlyWhileItsScopeIsOpenAndLibraryScopesIgnoreClose() {
        Wiring.of(Bottom.class).run(app -> {
            ServiceScope scope = app.injector().openScope();
            Runnable task = scope.wrap(
                    () -> app.journal().add("ran " + scope.get(Bottom.class).closes()));
            Runnable last = scope.wrap(task);
            task.run();
            task.run();
            scope.close();
            last.run();
            assertThatThrownBy(task::run).hasMessageContaining("the scope is closed");
            app.injector().propagating(Runnable::run).execute(() -> {
                app.injector().currentScope().orElseThrow().close();
                app.journal().add("still " + app.get(Bottom.class).closes());
            });
            assertThat(app.log())
                    .containsExactly("ran 0", "ran 0", "ran 0", "closed Bottom", "still 0", "closed Bottom");
        });
    }
}
