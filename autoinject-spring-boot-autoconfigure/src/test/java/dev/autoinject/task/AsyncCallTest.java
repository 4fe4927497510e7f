package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.ThreadState;
import dev.autoinject.support.Tracked;
import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;

/** What a task's scope covers, and that nothing of it is left on the thread afterwards. */
class AsyncCallTest {
    private static TestApp app;

    @Service
    static class Unit extends Tracked {}

    @EnableAsync
    @EnableScheduling
    static class Setup implements AsyncConfigurer, SchedulingConfigurer {
        final ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();

        @Inject
        private ObjectProvider<Unit> unit;

        @Inject
        private ObjectProvider<Journal> journal;

        @Bean
        static ThreadPoolTaskExecutor applicationTaskExecutor() {
            ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
            pool.setTaskDecorator(new ContextPropagatingTaskDecorator());
            return pool;
        }

        @Bean
        static ExecutorService own() {
            return Executors.newSingleThreadExecutor();
        }

        @Override
        public AsyncUncaughtExceptionHandler getAsyncUncaughtExceptionHandler() {
            return (failure, method, arguments) -> journal.getObject()
                    .add(method.getName() + List.of(arguments) + " "
                            + unit.getObject().id());
        }

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            scheduler.setDaemon(true);
            scheduler.initialize();
            registrar.setTaskScheduler(scheduler);
        }
    }

    static class Tasks {
        @Inject
        private Injector injector;

        @Async("own")
        CompletableFuture<String> onOwn(CountDownLatch go) throws InterruptedException {
            go.await();
            return CompletableFuture.completedFuture("done");
        }

        @Async("own")
        void fail(String argument) {
            throw new ArithmeticException();
        }

        @Async("own")
        Future<Unit> leaveOpenOnOwn() {
            return CompletableFuture.completedFuture(leaveOpen(injector));
        }

        @Async("applicationTaskExecutor")
        CompletableFuture<String> completable() {
            return CompletableFuture.completedFuture("ran");
        }

        @Async("applicationTaskExecutor")
        Future<String> plain() {
            return CompletableFuture.completedFuture("ran");
        }

        @InScope
        Unit leaveOpenInScope() {
            return leaveOpen(injector);
        }
    }

    private static Unit leaveOpen(Injector injector) {
        return injector.openScope().get(Unit.class);
    }

    static class Careless implements CommandLineRunner {
        final CompletableFuture<Unit> ofRun = new CompletableFuture<>();
        Unit ofRunner;

        @Inject
        private Injector injector;

        @Scheduled(initialDelay = 0)
        void once() {
            ofRun.complete(leaveOpen(injector));
        }

        @Override
        public void run(String... arguments) {
            ofRunner = leaveOpen(injector);
        }
    }

    /** Starts its work as a loop would, in whichever scope first needs it. */
    abstract static class Starter {
        @Inject
        private Unit unit;

        @Inject
        private ThreadPoolTaskExecutor applicationTaskExecutor;

        @Inject
        private Injector injector;

        @Inject
        private ExecutorService own;

        final List<Future<Tracked>> seen = new ArrayList<>();

        @PostConstruct
        void start() {
            seen.add(applicationTaskExecutor.submit(unit::self));
            seen.add(CompletableFuture.supplyAsync(unit::self, injector.propagating(own)));
        }
    }

    static class EagerStarter extends Starter {}

    @Lazy
    static class LazyStarter extends Starter {}

    @BeforeAll
    static void start() {
        app = TestApp.start(
                WebApplicationType.NONE,
                List.of(),
                Unit.class,
                Setup.class,
                Tasks.class,
                Careless.class,
                LazyStarter.class,
                EagerStarter.class);
    }

    @AfterAll
    static void stop() {
        app.bean(Setup.class).scheduler.shutdown();
        app.close();
    }

    @AfterEach
    void nothingStaysOpen() {
        app.awaitNoOpenScope();
    }

    private static ServiceScope openScope() {
        return app.bean(Injector.class).openScope();
    }

    @Test
    void theStagesThatACallsCompletionRunsHaveItsScope() throws Exception {
        CountDownLatch go = new CountDownLatch(1);
        Unit proxy = app.bean(Unit.class);
        CompletableFuture<List<Integer>> stage;
        Unit unit;
        try (ServiceScope scope = openScope()) {
            unit = scope.get(Unit.class);
            stage = app.bean(Tasks.class).onOwn(go).thenApply(done -> List.of(proxy.id(), proxy.closes()));
        }
        go.countDown();
        assertThat(stage.get()).containsExactly(unit.id(), 0);
    }

    @Test
    void theExceptionHandlerHasTheCallsScope() {
        int id;
        try (ServiceScope scope = openScope()) {
            id = scope.get(Unit.class).id();
            app.bean(Tasks.class).fail("why");
        }
        TestApp.eventually(() -> assertThat(app.log()).containsOnlyOnce("fail[why] " + id));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCancelledCallThatIsQueuedOnBootsExecutorLetsGoAtOnce(boolean completable) {
        Semaphore blocker = new Semaphore(0);
        app.bean(ThreadPoolTaskExecutor.class).execute(blocker::acquireUninterruptibly);
        try {
            Unit unit;
            Future<String> queued;
            try (ServiceScope scope = openScope()) {
                unit = scope.get(Unit.class);
                queued = completable
                        ? app.bean(Tasks.class).completable()
                        : app.bean(Tasks.class).plain();
            }
            assertThat(unit.closes()).isZero();
            queued.cancel(false);
            assertThat(unit.closes()).isOne();
        } finally {
            blocker.release();
        }
    }

    @Test
    void aTaskThatASingletonStartsGetsAScopeOfItsOwn() throws Exception {
        try (ServiceScope scope = openScope()) {
            List<Tracked> units = new ArrayList<>(List.of(scope.get(Unit.class)));
            for (Starter starter : List.of(app.bean(LazyStarter.class), app.bean(EagerStarter.class))) {
                for (Future<Tracked> seen : starter.seen) {
                    units.add(seen.get());
                }
            }
            assertThat(units).hasSize(5).doesNotHaveDuplicates();
        }
    }

    @Test
    void noUnitOfWorkLeavesAScopeOnItsThread() throws Exception {
        Injector injector = app.bean(Injector.class);
        ThreadPoolTaskExecutor boots = app.bean(ThreadPoolTaskExecutor.class);
        ExecutorService own = app.context().getBean("own", ExecutorService.class);
        List<Unit> leftOpen = List.of(
                boots.submit(() -> leaveOpen(injector)).get(),
                CompletableFuture.supplyAsync(() -> leaveOpen(injector), injector.propagating(own))
                        .get(),
                app.bean(Tasks.class).leaveOpenOnOwn().get(),
                app.bean(Tasks.class).leaveOpenInScope(),
                app.bean(Careless.class).ofRun.get(),
                app.bean(Careless.class).ofRunner);
        assertThat(ThreadState.isClean()).isTrue();
        assertThat(own.submit(ThreadState::isClean).get()).isTrue();
        assertThat(app.bean(Setup.class).scheduler.submit(ThreadState::isClean).get())
                .isTrue();
        CompletableFuture<Boolean> onBoots = new CompletableFuture<>();
        boots.getThreadPoolExecutor().getQueue().add(() -> onBoots.complete(ThreadState.isClean()));
        assertThat(onBoots.get()).isTrue();
        app.awaitNoOpenScope();
        assertThat(leftOpen).extracting(Unit::closes).containsOnly(1);
    }
}
