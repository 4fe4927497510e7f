package dev.autoinject.internal.container;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.Services;
import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application without a service or an {@code @Inject} member starts to use the library while it runs. */
class LateUseTest {
    @EnableAsync
    static class Tasks implements AsyncConfigurer {
        final ExecutorService executor = Executors.newSingleThreadExecutor();
        final CompletableFuture<Optional<ServiceScope>> scopeOfHandler = new CompletableFuture<>();

        @Override
        public Executor getAsyncExecutor() {
            return executor;
        }

        @Override
        public AsyncUncaughtExceptionHandler getAsyncUncaughtExceptionHandler() {
            return (failure, method, arguments) ->
                    scopeOfHandler.complete(Services.injector().currentScope());
        }

        @PreDestroy
        void stop() {
            executor.shutdown();
        }
    }

    @org.springframework.context.annotation.Scope("prototype")
    static class Errand {
        @Async
        public CompletableFuture<Optional<ServiceScope>> scope(Injector injector) {
            return CompletableFuture.completedFuture(injector.currentScope());
        }

        @Async
        public void fail() {
            throw new IllegalStateException("on purpose");
        }
    }

    @Test
    void asyncBeansFromBeforeAndAfterCarryTheScope() {
        Wiring.of(Tasks.class, Errand.class).runOnce(app -> {
            Errand before = app.bean(Errand.class);
            assertThat(before.scope(app.injector()).get()).isEmpty();
            try (ServiceScope scope = app.injector().openScope()) {
                assertThat(before.scope(app.injector()).get()).contains(scope);
                assertThat(app.bean(Errand.class).scope(app.injector()).get()).contains(scope);
                before.fail();
                assertThat(app.bean(Tasks.class).scopeOfHandler.get(20, TimeUnit.SECONDS))
                        .contains(scope);
            }
            TestApp.eventually(() -> assertThat(app.openScopes()).isZero());
        });
    }

    @Service
    static class Basket {}

    private static AnnotationConfigApplicationContext childOf(Wiring.App parent, Class<?>... classes) {
        AnnotationConfigApplicationContext child = new AnnotationConfigApplicationContext();
        child.setParent(parent.context());
        child.register(AutoInjectConfiguration.class);
        child.register(classes);
        child.refresh();
        return child;
    }

    @Test
    void aChildsServicesReachAnOlderChildThroughTheirParent() {
        Wiring.of().runOnce(app -> {
            try (var older = childOf(app, Tasks.class, Errand.class);
                    var younger = childOf(app, Basket.class);
                    ServiceScope scope = younger.getBean(Injector.class).openScope()) {
                assertThat(older.getBean(Errand.class).scope(app.injector()).get())
                        .contains(scope);
            }
        });
    }

    record Picky(@Inject(name = "second") String text) {}

    static class Factory {
        static List<String> make(@Inject(name = "second") String text) {
            return List.of(text);
        }
    }

    private static Wiring withTwoTexts() {
        return Wiring.of()
                .with(runner ->
                        runner.withBean("first", String.class, () -> "1").withBean("second", String.class, () -> "2"));
    }

    @Test
    void theParametersOfALateClassAreServed() {
        withTwoTexts()
                .runOnce(app -> assertThat(app.context()
                                .getAutowireCapableBeanFactory()
                                .createBean(Picky.class)
                                .text())
                        .isEqualTo("2"));
    }

    @Test
    void theParametersOfALateFactoryMethodAreServed() {
        withTwoTexts().runOnce(app -> {
            RootBeanDefinition definition = new RootBeanDefinition(Factory.class);
            definition.setFactoryMethodName("make");
            definition.setAutowireMode(RootBeanDefinition.AUTOWIRE_CONSTRUCTOR);
            ((BeanDefinitionRegistry) app.context().getBeanFactory()).registerBeanDefinition("made", definition);
            assertThat(app.context().getBean("made")).isEqualTo(List.of("2"));
        });
    }

    @RestController
    static class Site {
        @GetMapping("/zone")
        String zone(@Inject ZoneId zone) {
            return zone.getId();
        }
    }

    static class Zone {
        @Bean
        ZoneId zone() {
            return ZoneId.of("Asia/Tokyo");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void aHandlerThatIsMappedLaterGetsItsParameters(WebApplicationType type) throws Exception {
        try (TestApp app = TestApp.start(type, List.of(), Zone.class)) {
            Site site = app.bean(Injector.class).injectInto(new Site());
            ReflectionTestUtils.invokeMethod(
                    app.context().getBean("requestMappingHandlerMapping"), "detectHandlerMethods", site);
            assertThat(app.get("/zone")).isEqualTo("Asia/Tokyo");
        }
    }

    private static boolean isInUse(Wiring.App app) {
        return app.bean(Container.class).gateway().isInUse();
    }

    @Test
    void aBeanThatNoDefinitionDescribesIsAUse() {
        Wiring.of().runOnce(app -> assertThat(isInUse(app)).isFalse());
        Wiring.of(Zone.class)
                .with(runner -> runner.withBean("loose", Object.class, Site::new))
                .runOnce(app -> assertThat(isInUse(app)).isTrue());
        Wiring.of(Zone.class)
                .with(runner -> runner.withInitializer(
                        context -> context.getBeanFactory().registerSingleton("manual", new Site())))
                .runOnce(app -> assertThat(isInUse(app)).isTrue());
    }
}
