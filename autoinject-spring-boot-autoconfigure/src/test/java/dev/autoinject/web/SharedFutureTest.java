package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.support.TestApp;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Bob waits for something that Alice's request completes. It holds the limit and the safe forms that the docs give. */
class SharedFutureTest {
    private static TestApp app;

    @Service
    static class Caller {
        private volatile String name;

        void logIn(String user) {
            name = user;
        }

        String name() {
            return name;
        }
    }

    @Service
    static class Greeter {
        @Inject
        private Caller caller;

        CompletableFuture<String> after(CompletableFuture<String> shared) {
            return shared.thenApply(ignored -> caller.name());
        }
    }

    @RestController
    static class Endpoints {
        final BlockingQueue<CompletableFuture<String>> awaited = new LinkedBlockingQueue<>();

        @Inject
        private Caller caller;

        @Inject
        private Greeter greeter;

        @Inject
        private Injector injector;

        @Inject
        private Executor applicationTaskExecutor;

        @GetMapping("/bob/{form}")
        CompletableFuture<String> bob(@PathVariable String form, @Inject Caller own) {
            caller.logIn("bob");
            CompletableFuture<String> shared = new CompletableFuture<>();
            Mono<String> cached = Mono.fromFuture(shared).cache();
            Flux<String> multicast = Mono.fromFuture(shared).flux().share();
            Executor bound = injector.currentScope().orElseThrow().executor(applicationTaskExecutor);
            CompletableFuture<String> answer = switch (form) {
                case "unbound" -> shared.thenApplyAsync(ignored -> caller.name(), applicationTaskExecutor);
                case "unbound-cache" -> cached.map(ignored -> caller.name()).toFuture();
                case "unbound-share" ->
                    multicast.map(ignored -> caller.name()).next().toFuture();
                case "bound" -> shared.thenApplyAsync(ignored -> caller.name(), bound);
                case "bound-cache" ->
                    cached.publishOn(Schedulers.fromExecutor(bound))
                            .map(ignored -> caller.name())
                            .toFuture();
                case "bound-share" ->
                    multicast
                            .publishOn(Schedulers.fromExecutor(bound))
                            .map(ignored -> caller.name())
                            .next()
                            .toFuture();
                case "captured" -> shared.thenApplyAsync(ignored -> own.name(), applicationTaskExecutor);
                case "captured-cache" -> cached.map(ignored -> own.name()).toFuture();
                case "scoped-service" -> greeter.after(shared);
                default -> throw new IllegalArgumentException(form);
            };
            awaited.add(shared);
            return answer;
        }

        @GetMapping("/alice")
        void alice() throws InterruptedException {
            caller.logIn("alice");
            awaited.take().complete("done");
        }
    }

    @BeforeAll
    static void start() {
        app = TestApp.start(WebApplicationType.SERVLET, List.of(), Caller.class, Greeter.class, Endpoints.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static String bobsAnswer(String form) throws Exception {
        FutureTask<String> bob = new FutureTask<>(() -> app.get("/bob/" + form));
        new Thread(bob).start();
        app.get("/alice");
        String answer = bob.get();
        app.awaitNoOpenScope();
        return answer;
    }

    @ParameterizedTest
    @ValueSource(strings = {"bound", "bound-cache", "bound-share", "captured", "captured-cache", "scoped-service"})
    void aSafeFormAnswersAsBob(String form) throws Exception {
        assertThat(bobsAnswer(form)).isEqualTo("bob");
    }

    @ParameterizedTest
    @ValueSource(strings = {"unbound", "unbound-cache", "unbound-share"})
    void anUnboundCallbackRunsInTheScopeOfWhoeverCompletesIt(String form) throws Exception {
        assertThat(bobsAnswer(form)).isEqualTo("alice");
    }
}
