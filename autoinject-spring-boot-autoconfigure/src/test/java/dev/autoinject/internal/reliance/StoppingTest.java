package dev.autoinject.internal.reliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Assisted;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.support.AheadOfTime;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.Banner;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.stereotype.Controller;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** An entry that cannot fall back stops the start of an application that needs it, and of no other. */
class StoppingTest {
    /** An application that uses nothing of ours starts without these too, which {@link UnusedApplicationTest} shows. */
    private static final Set<Reliance> CORE = EnumSet.of(
            Reliance.CREATION_TRACKING,
            Reliance.SINGLETON_LOCK,
            Reliance.CANDIDATE_CHOICE,
            Reliance.UNREGISTERED_CLASSES);

    @Service(lifetime = Lifetime.SINGLETON)
    static class Plain {}

    @Service
    static class Scoped {}

    @Service
    @Controller
    static class ScopedController {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Transient {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Label(@Assisted String text) {}

    @Service(lifetime = Lifetime.SINGLETON)
    record Store<T>(Class<T> type) {}

    @EnableAsync
    static class Asynchronous {}

    static class LazyExecutor {
        @Bean
        @Lazy
        ThreadPoolTaskExecutor applicationTaskExecutor() {
            return new ThreadPoolTaskExecutor();
        }
    }

    @EnableScheduling
    static class Scheduling {
        @Scheduled(cron = "@yearly")
        void plain() {}
    }

    @EnableScheduling
    static class ScheduledPublisher {
        @Scheduled(cron = "@yearly")
        Mono<Void> reactive() {
            return Mono.empty();
        }
    }

    /** It is lazy because Spring refuses such a method where Reactor is present, as it is here. */
    @Lazy
    static class ScheduledFuture {
        @Scheduled(cron = "@yearly")
        public CompletableFuture<Void> later() {
            return CompletableFuture.completedFuture(null);
        }
    }

    static class Runner implements CommandLineRunner {
        @Override
        public void run(String... arguments) {}
    }

    @RestController
    static class Site {
        @GetMapping("/")
        String plain() {
            return "plain";
        }

        String noHandler(@Inject Plain plain) {
            return "";
        }
    }

    @RestController
    static class InjectedSite {
        @GetMapping("/")
        String injected(@Inject Plain plain) {
            return "";
        }
    }

    static class Mixed {
        @Inject
        @Autowired
        Plain plain;
    }

    static Stream<Arguments> needs() {
        return Stream.concat(
                CORE.stream().map(entry -> Arguments.of(entry, List.of())),
                Stream.of(
                        Arguments.of(Reliance.CREATION_MARKS, List.of(Scoped.class)),
                        Arguments.of(Reliance.GET_BEAN_BY_TYPE, List.of(Scoped.class)),
                        Arguments.of(Reliance.DISPATCHERS, List.of(ScopedController.class)),
                        Arguments.of(Reliance.GET_BEAN_ARGUMENTS, List.of(Label.class)),
                        Arguments.of(Reliance.PROVIDER_STREAMS, List.of(Store.class)),
                        Arguments.of(Reliance.SHUTDOWN_ORDER, List.of(Transient.class)),
                        Arguments.of(Reliance.ASYNC_METHODS, List.of(Asynchronous.class)),
                        Arguments.of(Reliance.TASK_EXECUTOR, List.of(LazyExecutor.class)),
                        Arguments.of(Reliance.SCHEDULED_FUTURES, List.of(Scheduling.class, ScheduledFuture.class)),
                        Arguments.of(Reliance.SCHEDULED_PUBLISHERS, List.of(ScheduledPublisher.class)),
                        Arguments.of(Reliance.RUNNERS, List.of(Runner.class))));
    }

    private static ConfigurableApplicationContext start(List<Class<?>> classes, String... properties) {
        return new SpringApplicationBuilder(AutoInjectAutoConfiguration.class, Plain.class)
                .sources(classes.toArray(Class<?>[]::new))
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                .properties(properties)
                .run();
    }

    private static void assertStops(Reliance missing, ThrowingCallable start) {
        try (Probes probes = Probes.failing(missing)) {
            assertThatThrownBy(start)
                    .hasStackTraceContaining("AutoInject relies on the field")
                    .hasStackTraceContaining(missing.absence.sentence());
        }
    }

    @ParameterizedTest
    @MethodSource("needs")
    void anApplicationThatNeedsAnEntryDoesNotStartWithoutIt(Reliance missing, List<Class<?>> classes) {
        assertStops(missing, () -> start(classes).close());
    }

    private static Probes allFailingBut(Reliance... needed) {
        return Probes.failing(Stream.of(Reliance.values())
                .filter(entry -> !CORE.contains(entry) && !List.of(needed).contains(entry))
                .toArray(Reliance[]::new));
    }

    @Test
    void singletonsAndPlainScheduledMethodsNeedOnlyTheCore() {
        try (Probes probes = allFailingBut();
                var context = start(
                        List.of(Scheduling.class, LazyExecutor.class, Mixed.class),
                        "autoinject.task-executor-scope=false")) {
            assertThat(context.getBean(Mixed.class).plain)
                    .isSameAs(context.getBean(Injector.class).get(Plain.class));
        }
    }

    @Test
    void aScopedServiceNeedsNothingThatServesOtherKinds() {
        try (Probes probes =
                        allFailingBut(Reliance.CREATION_MARKS, Reliance.GET_BEAN_BY_TYPE, Reliance.SHUTDOWN_ORDER);
                var context = start(List.of(Scoped.class, Transient.class));
                ServiceScope scope = context.getBean(Injector.class).openScope()) {
            assertThat(scope.get(Scoped.class)).isSameAs(scope.get(Scoped.class));
            assertThat(context.getBean(Transient.class)).isNotSameAs(context.getBean(Transient.class));
        }
    }

    @Test
    void aLateUseFailsEachTimeRatherThanGoOnWithoutAnEntry() {
        try (Probes probes = Probes.failing(Reliance.ASYNC_METHODS)) {
            Wiring.of(Asynchronous.class).runOnce(app -> {
                assertThatThrownBy(app.injector()::openScope).hasMessageContaining("@Async");
                assertThatThrownBy(app.injector()::openScope).hasMessageContaining("@Async");
            });
        }
    }

    @Test
    void webFluxIsStoppedOnlyByAnInjectedHandlerParameter() throws Exception {
        assertStops(
                Reliance.WEBFLUX_PARAMETERS,
                () -> TestApp.start(WebApplicationType.REACTIVE, List.of(), Plain.class, InjectedSite.class)
                        .close());
        try (Probes probes = allFailingBut(Reliance.TASK_EXECUTOR);
                TestApp app = TestApp.start(WebApplicationType.REACTIVE, List.of(), Plain.class, Site.class)) {
            assertThat(app.get("/")).isEqualTo("plain");
        }
    }

    @Test
    void generationIsStoppedByAMemberWithBothAnnotations() {
        assertStops(
                Reliance.GENERATED_INJECTION,
                () -> Wiring.of(Plain.class, Mixed.class)
                        .aheadOfTime(new AheadOfTime())
                        .runOnce(app -> {}));
    }

    @ContextConfiguration(classes = Plain.class)
    static class WithoutOverrides {
        @Inject
        Plain plain;
    }

    @ContextConfiguration(classes = Plain.class)
    static class Spying {
        @MockitoSpyBean
        Plain plain;
    }

    @Test
    void aTestIsStoppedOnlyByAnOverride() throws Exception {
        assertStops(Reliance.TEST_SPIES, () -> new TestContextManager(Spying.class).prepareTestInstance(new Spying()));
        try (Probes probes = allFailingBut()) {
            TestContextManager manager = new TestContextManager(WithoutOverrides.class);
            WithoutOverrides test = new WithoutOverrides();
            manager.prepareTestInstance(test);
            manager.getTestContext().markApplicationContextDirty(null);
            assertThat(test.plain).isNotNull();
        }
    }
}
