package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Database;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ApplicationListener;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.connection.CachingConnectionFactory;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;

class TriggersTest {
    @Service
    static class Unit extends Tracked {}

    @Service
    static class ScopedJob extends Tracked {
        @Scheduled(fixedDelay = 10)
        void run() {
            journal.add("scoped " + id());
        }

        @Scheduled(initialDelay = 1)
        void once() {
            journal.add("once");
        }
    }

    @EnableScheduling
    static class SingletonJob {
        @Inject
        private Unit unit;

        @Inject
        private Journal journal;

        @Scheduled(fixedRate = 10)
        private void run() {
            journal.add("singleton " + unit.id());
        }
    }

    @Test
    void eachScheduledRunHasAFreshScopeAndInstancesScheduleNothing() throws Exception {
        try (TestApp app =
                TestApp.start(WebApplicationType.NONE, List.of(), Unit.class, ScopedJob.class, SingletonJob.class)) {
            for (String job : List.of("scoped", "singleton")) {
                TestApp.eventually(() -> assertThat(app.log())
                        .filteredOn(line -> line.startsWith(job))
                        .hasSizeGreaterThan(3)
                        .doesNotHaveDuplicates());
            }
            assertThat(app.log()).containsOnlyOnce("once").contains("closed ScopedJob", "closed Unit");
            Injector injector = app.bean(Injector.class);
            try (ServiceScope scope = injector.openScope()) {
                scope.get(ScopedJob.class);
                assertThat(app.bean(ScheduledTaskHolder.class).getScheduledTasks())
                        .hasSize(3);
                CompletableFuture<Optional<ServiceScope>> seen = new CompletableFuture<>();
                app.bean(TaskScheduler.class).schedule(() -> seen.complete(injector.currentScope()), Instant.now());
                assertThat(seen.get()).isEmpty();
            }
        }
    }

    static class OwnScheduler implements SchedulingConfigurer, DisposableBean {
        private final ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor();

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            registrar.setScheduler(pool);
        }

        @Override
        public void destroy() {
            pool.shutdownNow();
        }
    }

    @Test
    void theApplicationsOwnSchedulerGivesScopesToo() {
        try (TestApp app =
                TestApp.start(WebApplicationType.NONE, List.of(), Unit.class, SingletonJob.class, OwnScheduler.class)) {
            TestApp.eventually(() -> assertThat(app.log())
                    .filteredOn(line -> line.startsWith("singleton"))
                    .hasSizeGreaterThan(2)
                    .doesNotHaveDuplicates());
        }
    }

    static class Runners {
        @Bean
        @Order(1)
        CommandLineRunner lambda(Unit unit, Journal journal) {
            return arguments -> journal.add("lambda " + unit.closes());
        }
    }

    @Order(2)
    static class ClassRunner implements ApplicationRunner {
        @Inject
        private Unit unit;

        @Inject
        private Journal journal;

        @Override
        public void run(ApplicationArguments arguments) {
            journal.add("class " + unit.closes());
        }
    }

    @Order(3)
    @Service
    static class ScopedRunner implements CommandLineRunner {
        @Inject
        private Unit unit;

        @Inject
        private Injector injector;

        @Override
        public void run(String... arguments) {
            injector.get(Journal.class).add("scoped " + (unit == injector.get(Unit.class)));
        }
    }

    @Order(4)
    record RecordRunner(Unit unit, Journal journal) implements CommandLineRunner {
        @Override
        public void run(String... arguments) {
            journal.add("record " + unit.closes());
        }
    }

    @Order(5)
    static final class FinalRunner implements ApplicationRunner {
        @Inject
        private Unit unit;

        @Inject
        Journal journal;

        @Override
        public void run(ApplicationArguments arguments) {
            journal.add("final " + unit.closes());
        }
    }

    @Test
    void eachRunnerHasAFreshScopeAndKeepsItsClass() {
        try (TestApp app = TestApp.start(
                WebApplicationType.NONE,
                List.of(),
                Unit.class,
                FinalRunner.class,
                RecordRunner.class,
                ScopedRunner.class,
                ClassRunner.class,
                Runners.class)) {
            assertThat(app.log())
                    .containsExactly(
                            "lambda 0",
                            "closed Unit",
                            "class 0",
                            "closed Unit",
                            "scoped true",
                            "closed Unit",
                            "record 0",
                            "closed Unit",
                            "final 0",
                            "closed Unit");
            assertThat(app.bean(RecordRunner.class).journal()).isSameAs(app.bean(FinalRunner.class).journal);
            assertThat(app.bean(ClassRunner.class)).isExactlyInstanceOf(ClassRunner.class);
            assertThat(app.openScopes()).isZero();
        }
    }

    @Service
    static class Listener extends Tracked implements ApplicationListener<PayloadApplicationEvent<Long>> {
        @EventListener
        void on(String event) {
            journal.add(event + " " + id());
        }

        @TransactionalEventListener
        void afterCommit(Integer event) {
            journal.add("committed");
        }

        @Override
        public void onApplicationEvent(PayloadApplicationEvent<Long> event) {
            journal.add("long");
        }
    }

    @Test
    void aScopedListenerUsesTheCurrentScopeOrAFreshOne() {
        Wiring.of(Database.class, Listener.class).run(app -> {
            int id = app.inScope(() -> {
                app.context().publishEvent("inside");
                return app.get(Listener.class).id();
            });
            assertThat(app.log()).containsExactly("inside " + id, "closed Listener");
            app.journal().clear();
            new TransactionTemplate(app.bean(PlatformTransactionManager.class))
                    .executeWithoutResult(status -> app.context().publishEvent(1));
            app.context().publishEvent(1L);
            app.context().publishEvent(2L);
            assertThat(app.log())
                    .containsExactly(
                            "committed", "closed Listener", "long", "closed Listener", "long", "closed Listener");
        });
    }

    @Service
    static class Delivery extends Tracked {
        @Inject
        private JdbcTemplate jdbc;

        private String text;

        void save(String message) {
            text = message;
            jdbc.update("insert into note values (?)", message);
        }

        @Override
        public void close() {
            // Another connection sees the row only after the commit.
            int rows = CompletableFuture.supplyAsync(
                            () -> jdbc.queryForObject("select count(*) from note where text = ?", Integer.class, text))
                    .join();
            journal.add(text + " committed " + rows);
        }
    }

    static class Inbox {
        private final CyclicBarrier both = new CyclicBarrier(2);

        @Inject
        private Delivery delivery;

        @InScope
        @Transactional
        @JmsListener(destination = "inbox", concurrency = "2")
        void receive(String message) throws Exception {
            delivery.save(message);
            both.await(20, TimeUnit.SECONDS);
        }
    }

    @Service
    static class ScopedInbox extends Tracked {
        @Inject
        private Delivery delivery;

        @InScope
        @Transactional
        @JmsListener(destination = "scoped")
        void receive(String message) {
            delivery.save(message);
        }
    }

    @Test
    void parallelMessagesShareNothingAndAreDisposedAfterCommit() {
        try (TestApp app = TestApp.start(
                WebApplicationType.NONE,
                List.of("test.with=Artemis|Jms", "spring.artemis.mode=embedded"),
                Database.class,
                Delivery.class,
                Inbox.class,
                ScopedInbox.class,
                NoPrefetch.class)) {
            JmsTemplate jms = app.bean(JmsTemplate.class);
            List.of("a", "b").forEach(message -> jms.convertAndSend("inbox", message));
            List.of("c", "d").forEach(message -> jms.convertAndSend("scoped", message));
            TestApp.eventually(() -> assertThat(app.log())
                    .containsExactlyInAnyOrder(
                            "a committed 1",
                            "b committed 1",
                            "c committed 1",
                            "d committed 1",
                            "closed ScopedInbox",
                            "closed ScopedInbox"));
            assertThat(app.bean(JmsListenerEndpointRegistry.class).getListenerContainers())
                    .hasSize(2);
        }
    }

    /** Otherwise the first consumer to connect may take both messages. */
    static class NoPrefetch {
        @Bean
        static BeanPostProcessor noPrefetch() {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    if (bean instanceof CachingConnectionFactory caching) {
                        new BeanWrapperImpl(caching.getTargetConnectionFactory())
                                .setPropertyValue("consumerWindowSize", 0);
                    }
                    return bean;
                }
            };
        }
    }

    @InScope
    static class Batch {
        @Inject
        private Unit unit;

        Tracked step() {
            return unit.self();
        }
    }

    @Test
    void inScopeOnAClassOpensAScopeForEachCallEvenInsideOne() {
        Wiring.of(Unit.class, Batch.class)
                .run(app -> app.inScope(() -> {
                    Tracked step = app.bean(Batch.class).step();
                    assertThat(step.closes()).isOne();
                    return assertThat(List.of(step, app.bean(Batch.class).step(), app.get(Unit.class)))
                            .doesNotHaveDuplicates();
                }));
    }

    static class PrivateStep {
        @InScope
        private void step() {}
    }

    @Service
    static class PrivateListener {
        @EventListener
        private void on(String event) {}
    }

    @Test
    void aMethodThatNoProxyReachesIsRefused() {
        assertThat(Wiring.of(PrivateStep.class).onlyError()).contains("PrivateStep.step()", "private or static");
        assertThat(Wiring.of(PrivateListener.class).onlyError())
                .contains("UNPROXYABLE", "make PrivateListener.on() protected");
    }
}
