package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.support.ScheduledMethodRunnable;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.event.TransactionalEventListenerFactory;
import org.springframework.util.ClassUtils;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A method that returns a future or a publisher keeps its scope until that is complete or cancelled. */
class AsyncResultTest {
    private static TestApp app;

    @Service
    static class Unit extends Tracked {}

    /** The tests end each piece of work themselves, so that nothing depends on timing. */
    static class Pending {
        final BlockingQueue<Work> started = new LinkedBlockingQueue<>();

        CompletableFuture<String> start(Tracked unit) {
            Work work = new Work(unit.self(), new CompletableFuture<>());
            started.add(work);
            return work.result();
        }

        Work next() throws InterruptedException {
            return Objects.requireNonNull(started.poll(20, TimeUnit.SECONDS));
        }
    }

    record Work(Tracked unit, CompletableFuture<String> result) {
        void endsItsScope(Runnable end) {
            assertThat(unit.closes()).isZero();
            end.run();
            TestApp.eventually(() -> assertThat(unit.closes()).isOne());
        }

        void complete() {
            endsItsScope(() -> result.complete("done"));
        }
    }

    static class Calls {
        @Inject
        Unit unit;

        @Inject
        Pending pending;

        @InScope
        CompletionStage<String> stage() {
            return pending.start(unit);
        }

        @InScope
        Mono<String> mono() {
            return Mono.fromFuture(pending.start(unit));
        }

        @InScope
        Flux<String> flux() {
            return Flux.just("first").concatWith(Mono.fromFuture(() -> pending.start(unit)));
        }
    }

    @Service
    static class ScopedCalls extends Calls {
        @EventListener
        Mono<Void> on(Ping ping) {
            return Mono.fromFuture(pending.start(unit)).then();
        }

        @Scheduled(initialDelay = 1, fixedRate = 1, timeUnit = TimeUnit.DAYS)
        Mono<String> run() {
            return Mono.fromFuture(pending.start(unit));
        }
    }

    record Ping() {}

    record Asked(String kind) {}

    record Answered() {}

    static class SingletonListener {
        final List<Integer> answeredIn = new CopyOnWriteArrayList<>();

        @Inject
        Unit unit;

        @Inject
        Pending pending;

        @EventListener(condition = "#asked.kind == 'stage'")
        CompletionStage<Answered> stage(Asked asked) {
            return pending.start(unit).thenApply(done -> new Answered());
        }

        @EventListener(condition = "#asked.kind == 'mono'")
        Mono<Answered> mono(Asked asked) {
            return Mono.fromFuture(() -> pending.start(unit)).thenReturn(new Answered());
        }

        @TransactionalEventListener(condition = "#asked.kind == 'transactional'", fallbackExecution = true)
        Mono<Answered> transactional(Asked asked) {
            return mono(asked);
        }

        @EventListener
        void on(Answered answered) {
            answeredIn.add(unit.id());
        }
    }

    @EnableScheduling
    static class Runs implements SchedulingConfigurer {
        final List<Runnable> scheduled = new ArrayList<>();

        @Inject
        private Unit unit;

        @Inject
        private Pending pending;

        @Scheduled(initialDelay = 1, fixedRate = 1, timeUnit = TimeUnit.DAYS)
        Mono<String> mono() {
            return Mono.fromFuture(() -> pending.start(unit));
        }

        /** Spring accepts {@code @Scheduled} on this only where Reactor is absent, and then makes the task below. */
        public CompletableFuture<String> future() {
            return pending.start(unit);
        }

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            registrar.setTaskScheduler(new SimpleAsyncTaskScheduler() {
                @Override
                public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Instant start, Duration period) {
                    scheduled.add(task);
                    return null;
                }

                @Override
                public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Duration period) {
                    return scheduleAtFixedRate(task, null, period);
                }
            });
            registrar.addFixedRateTask(
                    new ScheduledMethodRunnable(this, ClassUtils.getMethod(Runs.class, "future")), Duration.ofDays(1));
        }
    }

    static class SingletonCalls extends Calls {}

    @BeforeAll
    static void start() {
        app = TestApp.start(
                WebApplicationType.NONE,
                List.of(),
                Unit.class,
                Pending.class,
                SingletonCalls.class,
                ScopedCalls.class,
                SingletonListener.class,
                TransactionalEventListenerFactory.class,
                Runs.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @AfterEach
    void nothingStaysOpen() {
        app.awaitNoOpenScope();
        assertThat(app.bean(Pending.class).started).isEmpty();
    }

    private static List<Calls> callers() {
        return List.of(app.bean(SingletonCalls.class), app.bean(ScopedCalls.class));
    }

    private static Work next() throws InterruptedException {
        return app.bean(Pending.class).next();
    }

    @Test
    void aStageKeepsItsScopeUntilItEndsInAnyWay() throws Exception {
        for (Calls calls : callers()) {
            calls.stage();
            next().complete();
            CompletionStage<String> cancelled = calls.stage();
            next().endsItsScope(() -> cancelled.toCompletableFuture().cancel(false));
            calls.stage();
            Work failing = next();
            failing.endsItsScope(() -> failing.result().completeExceptionally(new ArithmeticException()));
        }
    }

    @Test
    void aPublisherKeepsItsScopeUntilItEndsInAnyWay() throws Exception {
        for (Calls calls : callers()) {
            CompletableFuture<List<String>> all = calls.flux().collectList().toFuture();
            next().complete();
            assertThat(all.get()).containsExactly("first", "done");
            Disposable subscription = calls.mono().subscribe();
            next().endsItsScope(subscription::dispose);
            CompletableFuture<String> failed = calls.mono().toFuture();
            Work failing = next();
            failing.endsItsScope(() -> failing.result().completeExceptionally(new ArithmeticException()));
            assertThatThrownBy(failed::get).hasCauseInstanceOf(ArithmeticException.class);
        }
    }

    @Test
    void aRetryIsANewCallInANewScope() throws Exception {
        for (Calls calls : callers()) {
            CompletableFuture<String> result = calls.mono().retry(1).toFuture();
            Work first = next();
            first.endsItsScope(() -> first.result().completeExceptionally(new ArithmeticException()));
            next().complete();
            assertThat(result.get()).isEqualTo("done");
        }
    }

    @Test
    void theSubscribersOperatorsKeepTheSubscribersScope() throws Exception {
        try (ServiceScope scope = app.bean(Injector.class).openScope()) {
            Unit proxy = app.bean(Unit.class);
            assertThat(app.bean(SingletonCalls.class)
                            .flux()
                            .map(item -> proxy.id())
                            .blockFirst())
                    .isEqualTo(scope.get(Unit.class).id());
        }
    }

    @Test
    void aScopedListenerKeepsItsScopeUntilItsResultIsComplete() throws Exception {
        app.context().publishEvent(new Ping());
        next().complete();
        try (ServiceScope scope = app.bean(Injector.class).openScope()) {
            app.context().publishEvent(new Ping());
        }
        next().complete();
    }

    @ParameterizedTest
    @ValueSource(strings = {"stage", "mono", "transactional"})
    void aSingletonListenerKeepsThePublishersScopeUntilItsResultIsPublished(String kind) throws Exception {
        Injector injector = app.bean(Injector.class);
        try (ServiceScope publishers = injector.openScope()) {
            app.context().publishEvent(new Asked(kind));
        }
        Work work = next();
        try (ServiceScope anothers = injector.openScope()) {
            work.complete();
        }
        assertThat(app.bean(SingletonListener.class).answeredIn)
                .endsWith(work.unit().id());
    }

    @Test
    void eachScheduledRunHasItsOwnScopeUntilItsResultIsComplete() throws Exception {
        List<Runnable> scheduled = app.bean(Runs.class).scheduled;
        assertThat(scheduled).hasSize(3);
        for (Runnable task : scheduled) {
            task.run();
            task.run();
            Work first = next();
            Work second = next();
            first.complete();
            second.complete();
        }
    }
}
