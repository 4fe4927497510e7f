package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.actuate.info.InfoContributor;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@ExtendWith(OutputCaptureExtension.class)
class WebFluxTest {
    @Service
    static class Visit extends Tracked {}

    @RestController
    static class Endpoints {
        @Inject
        private Visit visit;

        @Inject
        private Journal journal;

        @Inject
        private Injector injector;

        @GetMapping("/hops")
        Mono<String> hops(@Inject Visit real) {
            return Mono.fromCallable(visit::id)
                    .publishOn(Schedulers.boundedElastic())
                    .map(first -> first + " " + visit.id())
                    .delayElement(Duration.ofMillis(20))
                    .map(both -> both + " " + visit.id() + " " + real.id());
        }

        @GetMapping("/never")
        Mono<String> never(@Inject Visit real) {
            journal.add("waiting");
            return Mono.never();
        }

        @GetMapping("/fail")
        Mono<String> fail(@Inject Visit real) {
            return Mono.error(new ArithmeticException());
        }

        @RequestMapping("/leave-open")
        String leaveOpen(@RequestBody(required = false) String body) {
            injector.openScope().get(Visit.class);
            return "left";
        }

        @GetMapping("/current")
        int current() {
            return injector.currentScope()
                    .map(scope -> scope.get(Visit.class).id())
                    .orElse(0);
        }

        @GetMapping("/zone")
        String zone(@Inject ZoneId zone, @Inject Visit real) {
            return zone + " " + real.closes();
        }
    }

    static class Setup {
        @Bean
        InfoContributor info(Visit visit) {
            return info -> info.withDetail("visit", visit.id());
        }

        @Bean
        ZoneId zone() {
            return ZoneId.of("Pacific/Fiji");
        }
    }

    /** Tomcat is on the tests' class path too, and Boot would prefer it. */
    static class Netty implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
            Stream.of("org.springframework.boot.web.embedded.netty", "org.springframework.boot.reactor.netty")
                    .map(name -> name + ".NettyReactiveWebServerFactory")
                    .filter(name -> ClassUtils.isPresent(name, null))
                    .forEach(name -> registry.registerBeanDefinition("netty", new RootBeanDefinition(name)));
        }
    }

    @Import(Netty.class)
    static class OnNetty {}

    private static TestApp start(String... properties) {
        return TestApp.start(
                WebApplicationType.REACTIVE,
                List.of(properties),
                OnNetty.class,
                Setup.class,
                Visit.class,
                Endpoints.class);
    }

    /** One connection is served by one event loop, so each request here follows the last on its thread. */
    private static void assertScopesLeftOpenAreClosed(TestApp app) throws Exception {
        app.bean(Journal.class).clear();
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + app.port() + "/leave-open"));
        for (HttpRequest each : List.of(
                request.build(), request.POST(BodyPublishers.ofString("body")).build())) {
            assertThat(client.send(each, BodyHandlers.ofString()).body()).isEqualTo("left");
        }
        app.awaitNoOpenScope();
        assertThat(app.log()).containsExactly("closed Visit", "closed Visit");
        HttpRequest next = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + app.port() + "/current"))
                .build();
        assertThat(client.send(next, BodyHandlers.ofString()).statusCode()).isEqualTo(200);
    }

    @AfterEach
    void resetReactor() {
        Hooks.disableAutomaticContextPropagation();
    }

    @Test
    void anExchangeKeepsItsScopeAcrossThreadsUntilItEnds(CapturedOutput output) throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(8);
        try (TestApp app = start(
                "spring.reactor.context-propagation=auto",
                "test.with=Endpoint|Health|^(?!Tomcat).*Management",
                "management.server.port=0",
                "management.server.address=127.0.0.1",
                "management.endpoints.web.exposure.include=info")) {
            assertThat(output).doesNotContain("WARN");
            assertThat(app.context().getBean("netty").getClass().getSimpleName())
                    .startsWith("Netty");
            Set<String> ids = new HashSet<>();
            for (Future<String> answer :
                    clients.invokeAll(Collections.<Callable<String>>nCopies(40, () -> app.get("/hops")))) {
                List<String> seen = List.of(answer.get().split(" "));
                assertThat(seen).hasSize(4).containsOnly(seen.get(0));
                ids.add(seen.get(0));
            }
            assertThat(ids).hasSize(40);
            assertThat(app.request("/fail").statusCode()).isEqualTo(500);
            app.awaitNoOpenScope();
            assertThat(app.log()).hasSize(41);

            app.bean(Journal.class).clear();
            try (Socket socket = app.connect("/never")) {
                TestApp.eventually(() -> assertThat(app.log()).containsExactly("waiting"));
            }
            TestApp.eventually(() -> assertThat(app.log()).containsExactly("waiting", "closed Visit"));
            app.awaitNoOpenScope();
            assertScopesLeftOpenAreClosed(app);
            int management = app.context().getEnvironment().getRequiredProperty("local.management.port", Integer.class);
            assertThat(URI.create("http://127.0.0.1:" + management + "/actuator/info")
                            .toURL()
                            .openStream())
                    .asString(StandardCharsets.UTF_8)
                    .contains("\"visit\":");
        } finally {
            clients.shutdownNow();
        }
    }

    @Test
    void saysAtStartUpWhenPropagationIsOffAndStillInjectsParameters(CapturedOutput output) throws Exception {
        try (TestApp app = start()) {
            assertThat(output).contains("set spring.reactor.context-propagation=auto");
            assertThat(app.get("/zone")).isEqualTo("Pacific/Fiji 0");
            app.awaitNoOpenScope();
            assertScopesLeftOpenAreClosed(app);
        }
    }

    @Test
    void saysAtStartUpWhenThePropagationLibraryIsMissing(CapturedOutput output) {
        new ReactiveWebApplicationContextRunner()
                .withClassLoader(new FilteredClassLoader("io.micrometer.context"))
                .withUserConfiguration(Journal.class, Visit.class)
                .run(context -> assertThat(output).contains("add the dependency io.micrometer:context-propagation"));
    }
}
