package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.ThreadState;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class AsyncTest {
    @Service
    static class Unit extends Tracked {}

    @EnableAsync
    static class Tasks {
        @Inject
        private Unit unit;

        @Async
        CompletableFuture<Tracked> unit() {
            return CompletableFuture.completedFuture(unit.self());
        }

        @Async
        Future<String> thread() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName() + " " + unit.id());
        }

        @Async
        void block(CountDownLatch started, CountDownLatch release) throws InterruptedException {
            started.countDown();
            release.await();
        }

        @Async
        @InScope
        CompletableFuture<Tracked> apart() {
            return CompletableFuture.completedFuture(unit.self());
        }
    }

    static class Decorating {
        @Bean
        TaskDecorator decorator(Journal journal, Unit unit) {
            return task -> () -> {
                journal.add("decorated " + unit.id());
                task.run();
            };
        }
    }

    private static TestApp start(List<String> properties, Class<?>... more) {
        return TestApp.start(
                WebApplicationType.NONE,
                properties,
                Stream.concat(Stream.of(Unit.class, Tasks.class), Stream.of(more))
                        .toArray(Class<?>[]::new));
    }

    @Test
    void theApplicationsTaskDecoratorRunsInsideTheCallersScope() throws Exception {
        try (TestApp app = start(List.of(), Decorating.class)) {
            Unit unit;
            try (ServiceScope scope = app.bean(Injector.class).openScope()) {
                unit = scope.get(Unit.class);
                assertThat(app.bean(Tasks.class).unit().get()).isSameAs(unit);
                assertThat(app.bean(AsyncTaskExecutor.class)
                                .submit(app.bean(Unit.class)::self)
                                .get())
                        .isSameAs(unit);
                assertThat(app.log()).containsExactly("decorated " + unit.id(), "decorated " + unit.id());
                assertThat(app.bean(Tasks.class).apart().get()).isNotSameAs(unit);
            }
            app.awaitNoOpenScope();
            assertThat(unit.closes()).isOne();
        }
    }

    @Test
    void aCallerWithoutAScopeGetsAFreshOneEachTime() throws Exception {
        try (TestApp app = start(List.of())) {
            Set<Tracked> units = Set.of(
                    app.bean(Tasks.class).unit().get(),
                    app.bean(Tasks.class).unit().get(),
                    app.bean(AsyncTaskExecutor.class)
                            .submit(app.bean(Unit.class)::self)
                            .get());
            app.awaitNoOpenScope();
            assertThat(units).extracting(Tracked::closes).containsExactly(1, 1, 1);
        }
    }

    /** Holds the executor, which is no bean itself. */
    record Pool(ThreadPoolExecutor pool) implements DisposableBean {
        @Override
        public void destroy() {
            pool.shutdownNow();
        }
    }

    static class OwnExecutor implements AsyncConfigurer {
        @Inject
        private ObjectProvider<Pool> pool;

        @Override
        public Executor getAsyncExecutor() {
            return pool.getObject().pool();
        }

        @Bean
        static Pool pool() {
            return new Pool(new ThreadPoolExecutor(
                    1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(2), task -> new Thread(task, "own")));
        }
    }

    @Test
    void theApplicationsOwnExecutorCarriesTheScopeAndKeepsNothing() throws Exception {
        try (TestApp app = start(List.of(), OwnExecutor.class)) {
            try (ServiceScope scope = app.bean(Injector.class).openScope()) {
                assertThat(app.bean(Tasks.class).thread().get())
                        .isEqualTo("own " + scope.get(Unit.class).id());
            }
            assertThat(app.bean(Pool.class).pool().submit(ThreadState::isClean).get())
                    .isTrue();
        }
    }

    @Test
    void rejectedAndCancelledTasksLetGoOfTheirScopeAtOnce() throws Exception {
        try (TestApp app = start(List.of(), OwnExecutor.class)) {
            Tasks tasks = app.bean(Tasks.class);
            CountDownLatch started = new CountDownLatch(1);
            CountDownLatch release = new CountDownLatch(1);
            tasks.block(started, release);
            started.await();
            ServiceScope scope = app.bean(Injector.class).openScope();
            Unit unit = scope.get(Unit.class);
            List<Future<?>> queued = List.of(tasks.unit(), tasks.thread());
            assertThatThrownBy(tasks::unit).isInstanceOf(RejectedExecutionException.class);
            assertThatThrownBy(() -> app.bean(Injector.class)
                            .propagating(app.bean(Pool.class).pool())
                            .execute(() -> {}))
                    .isInstanceOf(RejectedExecutionException.class);
            scope.close();
            for (Future<?> future : queued) {
                assertThat(unit.closes()).isZero();
                future.cancel(false);
            }
            assertThat(unit.closes()).isOne();
            release.countDown();
        }
    }

    @Test
    void bootsPoolReleasesWhatItRejectsAndShutdownDisposesWhatIsQueued() throws Exception {
        TestApp app = start(List.of(
                "spring.threads.virtual.enabled=false",
                "spring.task.execution.pool.core-size=1",
                "spring.task.execution.pool.max-size=1",
                "spring.task.execution.pool.queue-capacity=1",
                "spring.lifecycle.timeout-per-shutdown-phase=50ms"));
        CountDownLatch started = new CountDownLatch(1);
        app.bean(Tasks.class).block(started, new CountDownLatch(1));
        started.await();
        Unit queued;
        try (ServiceScope scope = app.bean(Injector.class).openScope()) {
            queued = scope.get(Unit.class);
            app.bean(Tasks.class).unit();
        }
        Unit rejected;
        try (ServiceScope scope = app.bean(Injector.class).openScope()) {
            rejected = scope.get(Unit.class);
            assertThatThrownBy(() -> app.bean(AsyncTaskExecutor.class).execute(() -> {}))
                    .isInstanceOf(RejectedExecutionException.class);
        }
        assertThat(List.of(queued.closes(), rejected.closes())).containsExactly(0, 1);
        app.close();
        assertThat(List.of(queued.closes(), rejected.closes())).containsExactly(1, 1);
    }

    @Test
    void aTaskThatShutdownWaitsForKeepsItsScope() throws Exception {
        TestApp app = start(List.of(
                "spring.task.execution.shutdown.await-termination=true",
                "spring.task.execution.shutdown.await-termination-period=10s",
                "spring.threads.virtual.enabled=false"));
        Unit proxy = app.bean(Unit.class);
        ThreadPoolExecutor pool = app.bean(ThreadPoolTaskExecutor.class).getThreadPoolExecutor();
        Thread closer = Thread.currentThread();
        CountDownLatch started = new CountDownLatch(1);
        Future<Integer> closes = app.bean(AsyncTaskExecutor.class).submit(() -> {
            proxy.id();
            started.countDown();
            TestApp.eventually(() -> {
                assertThat(pool.isShutdown()).isTrue();
                assertThat(closer.getState()).isEqualTo(Thread.State.TIMED_WAITING);
            });
            return proxy.closes();
        });
        started.await();
        app.close();
        assertThat(closes.get()).isZero();
    }

    @Test
    void aDroppedTaskLetsGoOnceItIsCollected() {
        Wiring.of(Unit.class).runOnce(app -> {
            Unit unit = app.inScope(() -> {
                app.injector().propagating(dropped -> {}).execute(() -> {});
                return app.get(Unit.class);
            });
            TestApp.eventually(() -> {
                System.gc();
                assertThat(unit.closes()).isOne();
            });
        });
    }
}
