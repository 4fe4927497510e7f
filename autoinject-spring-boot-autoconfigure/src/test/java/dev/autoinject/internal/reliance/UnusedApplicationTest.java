package dev.autoinject.internal.reliance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.internal.container.Container;
import dev.autoinject.support.AheadOfTime;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mockito.Mockito;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** An application that only has the library on its class path needs no entry of the list, and keeps Spring's own objects. */
class UnusedApplicationTest {
    private static final String ACTUATOR = "test.with=Endpoint|Metric|Observation";
    private static final String WITHOUT_LIBRARY =
            "spring.autoconfigure.exclude=" + AutoInjectAutoConfiguration.class.getName();

    @EnableAsync
    @EnableScheduling
    static class Tasks {
        @Bean
        TaskDecorator decorator() {
            return new Unchanged();
        }

        @Bean
        CommandLineRunner runner(Journal journal) {
            return arguments -> journal.add("ran");
        }
    }

    record Unchanged() implements TaskDecorator {
        @Override
        public Runnable decorate(Runnable task) {
            return task;
        }
    }

    static class Chores {
        @Autowired
        Journal journal;

        @Async
        public CompletableFuture<String> later() {
            return CompletableFuture.completedFuture("later");
        }

        @Scheduled(initialDelay = 0)
        public void plain() {
            journal.add("plain");
        }

        @Scheduled(initialDelay = 0)
        public Mono<Void> reactive() {
            return Mono.fromRunnable(() -> journal.add("reactive"));
        }
    }

    @RestController
    record Site(Chores chores) {
        @GetMapping("/later")
        CompletableFuture<String> later() {
            return chores.later();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void worksWithEveryProbeFailingAndHasNothingReplaced(WebApplicationType type) throws Exception {
        try (Probes probes = Probes.failing(Reliance.values())) {
            assertThat(run(type, List.of(ACTUATOR), true))
                    .isEqualTo(run(type, List.of(ACTUATOR, WITHOUT_LIBRARY), false));
            assertThat(probes.probed()).isEmpty();
        }
    }

    /** Returns the classes of the objects that the library would replace. */
    private static Map<String, List<String>> run(WebApplicationType type, List<String> properties, boolean withLibrary)
            throws Exception {
        try (TestApp app = TestApp.start(type, properties, Tasks.class, Chores.class, Site.class)) {
            assertThat(app.context().containsBean(Container.NAME)).isEqualTo(withLibrary);
            assertThat(app.get("/later")).isEqualTo("later");
            TestApp.eventually(() -> assertThat(app.log()).containsExactlyInAnyOrder("ran", "plain", "reactive"));

            Object beanFactory = app.context().getBeanFactory();
            Map<String, Object> objects = new HashMap<>();
            Stream.of("autowireCandidateResolver", "applicationStartup", "dependencyComparator")
                    .forEach(name -> objects.put(name, read(beanFactory, name)));
            objects.put("advisors", List.of(((Advised) app.bean(Chores.class)).getAdvisors()));
            objects.put("advisor", read(app.bean(AsyncAnnotationBeanPostProcessor.class), "advisor"));
            objects.put("decorator", read(app.context().getBean("applicationTaskExecutor"), "taskDecorator"));
            objects.put(
                    "scheduler",
                    read(app.bean(ScheduledAnnotationBeanPostProcessor.class), "registrar", "taskScheduler"));
            Object adapter = app.context().getBean("requestMappingHandlerAdapter");
            if (type == WebApplicationType.SERVLET) {
                objects.put("arguments", read(adapter, "argumentResolvers", "argumentResolvers"));
                objects.put("binders", read(adapter, "initBinderArgumentResolvers", "argumentResolvers"));
                List<?> handlers = (List<?>) read(app.context().getBean("handlerExceptionResolver"), "resolvers");
                objects.put("exceptions", read(handlers.get(0), "argumentResolvers", "argumentResolvers"));
            } else {
                Stream.of("requestMappingResolvers", "modelAttributeResolvers", "exceptionHandlerResolvers")
                        .forEach(name -> objects.put(name, read(adapter, "methodResolver", name)));
            }
            return objects.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> classesOf(entry.getValue())));
        }
    }

    private static Object read(Object target, String... fields) {
        Object value = target;
        for (String field : fields) {
            value = ReflectionTestUtils.getField(value, field);
        }
        return value;
    }

    private static List<String> classesOf(Object value) {
        List<?> objects = value instanceof List<?> list ? list : List.of(value);
        // The resolver of @Inject parameters joins Spring's, and takes the place of none.
        return objects.stream()
                .map(each -> each.getClass().getName())
                .filter(name -> !name.matches("dev\\.autoinject\\..*\\.HandlerArguments.*"))
                .toList();
    }

    @Test
    void isProcessedAndRunAheadOfTime() {
        try (Probes probes = Probes.failing(Reliance.values())) {
            Wiring.of(Greeter.class)
                    .aheadOfTime(new AheadOfTime())
                    .runOnce(
                            app -> assertThat(app.bean(Greeter.class).journal()).isSameAs(app.journal()));
            assertThat(probes.probed()).isEmpty();
        }
    }

    record Greeter(Journal journal) {}

    @SpringBootTest(classes = Journal.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
    static class Spying {
        @MockitoSpyBean
        Journal journal;
    }

    @Test
    void itsTestsRunWithSpies() throws Exception {
        try (Probes probes = Probes.failing(Reliance.values())) {
            TestContextManager manager = new TestContextManager(Spying.class);
            Spying test = new Spying();
            Method method = Object.class.getMethod("toString");
            manager.prepareTestInstance(test);
            manager.beforeTestMethod(test, method);
            manager.afterTestMethod(test, method, null);
            manager.getTestContext().markApplicationContextDirty(null);
            assertThat(Mockito.mockingDetails(test.journal).isSpy()).isTrue();
            assertThat(probes.probed()).isEmpty();
        }
    }
}
