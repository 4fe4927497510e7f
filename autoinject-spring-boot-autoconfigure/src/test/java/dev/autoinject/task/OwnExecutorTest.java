package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;

/** The application's executor, scheduler and runners behave as they do without the library. */
class OwnExecutorTest {
    @Service
    static class Unit extends Tracked {}

    record Job(int priority, List<Integer> done) implements Runnable, Comparable<Job> {
        @Override
        public void run() {
            done.add(priority);
        }

        @Override
        public int compareTo(Job other) {
            return Integer.compare(priority, other.priority);
        }
    }

    static class ByPriority {
        @Bean
        ThreadPoolTaskExecutor applicationTaskExecutor() {
            return new ThreadPoolTaskExecutor() {
                @Override
                protected BlockingQueue<Runnable> createQueue(int capacity) {
                    return new PriorityBlockingQueue<>();
                }
            };
        }
    }

    static class Bounded {
        @Bean
        ThreadPoolTaskExecutor applicationTaskExecutor() {
            ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
            pool.setMaxPoolSize(1);
            pool.setQueueCapacity(1);
            pool.setRejectedExecutionHandler((task, executor) -> ((Future<?>) task).cancel(false));
            return pool;
        }
    }

    @EnableScheduling
    static class Starting implements CommandLineRunner, SchedulingConfigurer {
        final List<Integer> runnersSeen = new ArrayList<>();
        ScheduledTaskRegistrar registrar;
        private final ListableBeanFactory beans;

        Starting(ListableBeanFactory beans) {
            this.beans = beans;
        }

        @EventListener(ApplicationStartedEvent.class)
        void count() {
            runnersSeen.add(beans.getBeansOfType(CommandLineRunner.class).size());
        }

        @Override
        public void run(String... arguments) {
            count();
        }

        @Override
        public void configureTasks(ScheduledTaskRegistrar configured) {
            registrar = configured;
            registrar.setTaskScheduler(new SimpleAsyncTaskScheduler());
        }
    }

    /** Runs a test while the pool's one thread is busy. */
    private static void whileBusy(ThreadPoolTaskExecutor pool, Runnable test) {
        Semaphore blocker = new Semaphore(0);
        pool.execute(blocker::acquireUninterruptibly);
        try {
            test.run();
        } finally {
            blocker.release();
        }
    }

    private static void assertRunsByPriority(ThreadPoolTaskExecutor pool) {
        List<Integer> done = new CopyOnWriteArrayList<>();
        whileBusy(pool, () -> List.of(3, 1, 2).forEach(priority -> pool.execute(new Job(priority, done))));
        TestApp.eventually(() -> assertThat(done).containsExactly(1, 2, 3));
    }

    private static void assertQueuesTheTaskItself(ThreadPoolTaskExecutor pool) {
        whileBusy(pool, () -> {
            Job job = new Job(0, List.of());
            pool.execute(job);
            assertThat(pool.getThreadPoolExecutor().remove(job)).isTrue();
        });
    }

    @Test
    void theStarterAloneWrapsNothing() {
        try (TestApp app = TestApp.start(WebApplicationType.NONE, List.of(), ByPriority.class, Starting.class)) {
            assertQueuesTheTaskItself(app.bean(ThreadPoolTaskExecutor.class));
            assertThat(app.bean(Starting.class).runnersSeen).containsExactly(1, 1);
            assertThat(app.bean(Starting.class).registrar.getScheduler()).isInstanceOf(SimpleAsyncTaskScheduler.class);
        }
    }

    @Test
    void withServicesTasksStayComparableAndRunnersAreCountedRight() {
        try (TestApp app =
                TestApp.start(WebApplicationType.NONE, List.of(), Unit.class, ByPriority.class, Starting.class)) {
            assertRunsByPriority(app.bean(ThreadPoolTaskExecutor.class));
            assertThat(app.bean(Starting.class).runnersSeen).containsExactly(1, 1);
        }
    }

    @Test
    void withServicesPurgingAndRejectionHandlersStillFindTheFuture() {
        Wiring.of(Unit.class, Bounded.class).runOnce(app -> {
            ThreadPoolTaskExecutor pool = app.bean(ThreadPoolTaskExecutor.class);
            whileBusy(pool, () -> {
                Unit unit = app.inScope(() -> {
                    Future<?> queued = pool.submit(() -> {});
                    assertThat(pool.submit(() -> {}).isCancelled()).isTrue();
                    queued.cancel(false);
                    return app.get(Unit.class);
                });
                pool.getThreadPoolExecutor().purge();
                assertThat(pool.getQueueSize()).isZero();
                assertThat(unit.closes()).isOne();
            });
        });
    }

    @EnableAsync
    static class Tasks {
        @Inject
        private Unit unit;

        @Async
        Future<Tracked> unit() {
            return CompletableFuture.completedFuture(unit.self());
        }
    }

    @Test
    void thePropertyLeavesBootsExecutorAloneButNotAsyncMethods() {
        Wiring.of(Unit.class, Bounded.class, Tasks.class)
                .properties("autoinject.task-executor-scope=false")
                .runOnce(app -> app.inScope(() -> {
                    ThreadPoolTaskExecutor pool = app.bean(ThreadPoolTaskExecutor.class);
                    assertThat(app.bean(Tasks.class).unit().get()).isSameAs(app.get(Unit.class));
                    assertThatThrownBy(pool.submit(app.bean(Unit.class)::self)::get)
                            .hasCauseInstanceOf(IllegalStateException.class);
                    return null;
                }));
    }
}
