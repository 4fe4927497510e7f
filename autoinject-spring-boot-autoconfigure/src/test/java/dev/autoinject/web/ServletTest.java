package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Moments;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.ref.Reference;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.mock.web.MockAsyncContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

@ExtendWith(OutputCaptureExtension.class)
class ServletTest {
    private static final Moments MOMENTS = new Moments();

    private static TestApp app;
    private static String startUpLog;

    @Service
    public static class Visit extends Tracked {
        public String user = "nobody";
    }

    interface Greeter {
        String greet();
    }

    @Service(types = Greeter.class)
    record RecordGreeter(Visit visit) implements Greeter {
        @Override
        public String greet() {
            return "hello " + visit.user;
        }
    }

    @Service
    @RestController
    static class CountingController {
        private int calls;

        @Inject
        private Visit visit;

        @GetMapping("/count")
        String count() {
            return ++calls + " " + visit.getClass().getSimpleName();
        }

        @GetMapping("/private")
        private String privately() {
            return visit.user;
        }
    }

    @EnableAsync
    static class Background {
        final Semaphore go = new Semaphore(0);

        @Inject
        private Visit visit;

        @Inject
        private Journal journal;

        @Inject
        private ObjectProvider<Background> self;

        void release() {
            go.release();
        }

        @Async
        void later(int more) throws InterruptedException {
            go.acquire();
            journal.add("task " + visit.id() + " closes " + visit.closes() + " virtual "
                    + Thread.currentThread().toString().startsWith("Virtual"));
            if (more > 0) {
                self.getObject().later(more - 1);
            }
        }
    }

    @RestController
    static class Endpoints {
        @Inject
        private Visit visit;

        @Inject
        private Greeter greeter;

        @Inject
        private Journal journal;

        @Inject
        private Background background;

        @Inject
        private Executor applicationTaskExecutor;

        @Inject
        private HttpServletRequest request;

        @Inject
        private ServletContext servletContext;

        private String seen() {
            journal.add("saw " + visit.id());
            return "done";
        }

        @GetMapping("/greet")
        String greet(@RequestParam String name, @Inject Visit real) {
            real.user = name;
            return greeter.greet() + " at " + request.getRequestURI();
        }

        @GetMapping("/unbound")
        String unbound(@Inject Visit real, @Inject ZoneId zone, @Inject(required = false) Runnable absent) {
            return real.user + " " + zone + " " + absent;
        }

        @GetMapping("/json")
        List<Object> json() {
            return List.of(visit, greeter);
        }

        @GetMapping("/plain")
        String plain() {
            return seen();
        }

        @GetMapping("/forward")
        ModelAndView forward() {
            seen();
            return new ModelAndView("forward:/plain");
        }

        @GetMapping("/unhandled")
        void unhandled() {
            throw new UnsupportedOperationException(seen());
        }

        @GetMapping("/handled")
        void handled() {
            throw new ArithmeticException(seen());
        }

        @ExceptionHandler(ArithmeticException.class)
        String handle(@Inject Visit real) {
            journal.add("saw " + real.id());
            return "handled";
        }

        @GetMapping("/async")
        int async() throws InterruptedException {
            background.later(1);
            return visit.id();
        }

        @GetMapping("/callable")
        Callable<String> callable(@RequestParam(defaultValue = "false") boolean fail) {
            return () -> {
                if (fail) {
                    throw new UnsupportedOperationException(seen());
                }
                return seen();
            };
        }

        @GetMapping("/callable-timeout")
        WebAsyncTask<String> slow() {
            WebAsyncTask<String> task = new WebAsyncTask<>(200, () -> {
                try {
                    MOMENTS.await("never");
                    return "never";
                } catch (InterruptedException timedOut) {
                    MOMENTS.await("completed");
                    MOMENTS.await("answered");
                    return seen();
                }
            });
            task.onCompletion(() -> MOMENTS.reach("completed"));
            return task;
        }

        @GetMapping("/deferred")
        DeferredResult<String> deferred() {
            DeferredResult<String> result = new DeferredResult<>();
            applicationTaskExecutor.execute(() -> result.setResult(seen()));
            return result;
        }

        @GetMapping("/deferred-timeout")
        DeferredResult<String> never() {
            return new DeferredResult<>(50L);
        }

        @GetMapping("/callbacks")
        DeferredResult<String> callbacks() {
            DeferredResult<String> result = new DeferredResult<>(50L);
            result.onTimeout(() -> result.setResult(seen()));
            result.onCompletion(this::seen);
            return result;
        }

        @GetMapping("/servlet-async")
        void servletAsync(HttpServletRequest raw, HttpServletResponse response) {
            AsyncContext async = raw.startAsync();
            async.start(() -> {
                seen();
                async.complete();
            });
        }

        @GetMapping("/stream")
        StreamingResponseBody stream() {
            return output -> output.write(seen().getBytes(StandardCharsets.UTF_8));
        }

        /** Sends its first event at once, and the rest once a moment is reached, if one is named. */
        @GetMapping("/sse")
        SseEmitter sse(@RequestParam int events, @RequestParam(required = false) String after) {
            SseEmitter emitter = new SseEmitter();
            applicationTaskExecutor.execute(() -> {
                try {
                    seen();
                    for (int i = 0; i < events; i++) {
                        emitter.send(visit.id());
                        if (after != null) {
                            MOMENTS.await(after);
                        }
                    }
                    emitter.complete();
                } catch (IOException | InterruptedException | IllegalStateException gone) {
                    seen();
                }
            });
            return emitter;
        }
    }

    static class Setup {
        @Bean
        ZoneId zone() {
            return ZoneId.of("Pacific/Fiji");
        }

        @Bean
        FilterRegistrationBean<Filter> firstFilter(Visit visit, Journal journal) {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                journal.add("saw " + visit.id());
                chain.doFilter(request, response);
                MOMENTS.reach("dispatched");
            });
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
            return registration;
        }
    }

    @BeforeAll
    static void start(CapturedOutput output) {
        app = TestApp.start(
                WebApplicationType.SERVLET,
                // Jetty does not report a client that has left, so its request lasts until the time-out.
                "Jetty".equals(System.getProperty("test.server"))
                        ? List.of("spring.mvc.async.request-timeout=5s")
                        : List.of(),
                Setup.class,
                Visit.class,
                RecordGreeter.class,
                CountingController.class,
                Background.class,
                Endpoints.class);
        startUpLog = output.getAll();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void reset() {
        app.awaitNoOpenScope();
        app.bean(Journal.class).clear();
        MOMENTS.clear();
    }

    private static void assertOneScopeClosedOnce(int sightings) {
        TestApp.eventually(() -> assertThat(app.log()).contains("closed Visit"));
        app.awaitNoOpenScope();
        List<String> log = app.log();
        assertThat(log).containsOnlyOnce("closed Visit").last().isEqualTo("closed Visit");
        assertThat(log.subList(0, log.size() - 1))
                .hasSizeGreaterThanOrEqualTo(sightings)
                .containsOnly(log.get(0));
    }

    @Test
    void startUpLogsNoWarning() {
        assertThat(startUpLog).doesNotContain("WARN");
    }

    @Test
    void aScopedRecordWorksByInterface() throws Exception {
        assertThat(app.get("/greet?name=a")).isEqualTo("hello a at /greet");
        assertThat(app.get("/greet?name=b")).isEqualTo("hello b at /greet");
    }

    @Test
    void aControllerMayBeAScopedService() throws Exception {
        assertThat(List.of(app.get("/count"), app.get("/count"))).containsOnly("1 Visit");
        assertThat(app.get("/private")).isEqualTo("nobody");
    }

    @Test
    void requestDataIsNeverBoundToAnInjectedParameter() throws Exception {
        assertThat(app.get("/unbound?user=intruder&zone=UTC")).isEqualTo("nobody Pacific/Fiji null");
    }

    @Test
    void aProxySerialisesAsItsTarget() throws Exception {
        assertThat(app.get("/json")).isEqualTo("[{\"user\":\"nobody\"},{\"visit\":{\"user\":\"nobody\"}}]");
    }

    @ParameterizedTest
    @CsvSource({
        "/plain,200,2",
        "/forward,200,4",
        "/unhandled,500,3",
        "/handled,200,3",
        "/nowhere,404,2",
        "/callable,200,3",
        "/callable?fail=true,500,4",
        "/callable-timeout,503,3",
        "/deferred,200,3",
        "/deferred-timeout,503,3",
        "/callbacks,200,4",
        "/servlet-async,200,2",
        "/stream,200,3",
        "/sse?events=3&after=dispatched,200,3"
    })
    void aRequestKeepsOneScopeToItsEnd(String path, int status, int sightings) throws Exception {
        assertThat(app.request(path).statusCode()).isEqualTo(status);
        MOMENTS.reach("answered");
        assertOneScopeClosedOnce(sightings);
    }

    @Test
    void theScopeClosesWhenTheClientLeaves() throws Exception {
        try (Socket socket = app.connect("/sse?events=10000&after=left")) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }
        MOMENTS.reach("left");
        TestApp.eventually(() -> assertThat(app.log()).hasSizeGreaterThan(2));
        app.awaitNoOpenScopeCollectingGarbage();
        assertOneScopeClosedOnce(3);
    }

    @Test
    void noScopeStaysOpenWhenManyClientsLeaveAtOnce() throws Exception {
        int clients = 300;
        for (int i = 0; i < clients; i++) {
            try (Socket socket = app.connect("/sse?events=10000")) {
                assertThat(socket.getInputStream().read()).isEqualTo('H');
            }
        }
        app.awaitNoOpenScopeCollectingGarbage();
        assertThat(app.log()).filteredOn("closed Visit"::equals).hasSize(clients);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theScopeClosesWhenTheContainerDropsAnAsyncRequestUncompleted(boolean reportsError) throws Exception {
        var request = new MockHttpServletRequest();
        request.setAsyncSupported(true);
        app.context()
                .getBean("autoInjectScopeListener", ServletRequestListener.class)
                .requestInitialized(new ServletRequestEvent(request.getServletContext(), request));
        app.context()
                .getBean("autoInjectScopeFilter", FilterRegistrationBean.class)
                .getFilter()
                .doFilter(request, new MockHttpServletResponse(), (inner, response) -> {
                    app.bean(Injector.class).get(Visit.class);
                    inner.startAsync();
                });
        assertThat(app.openScopes()).isOne();
        List<AsyncListener> listeners = ((MockAsyncContext) request.getAsyncContext()).getListeners();
        if (reportsError) {
            for (AsyncListener listener : listeners) {
                listener.onError(new AsyncEvent(request.getAsyncContext()));
            }
            app.awaitNoOpenScope();
        } else {
            listeners.clear();
            request.clearAttributes();
            app.awaitNoOpenScopeCollectingGarbage();
        }
        assertThat(app.log()).containsExactly("closed Visit");
        Reference.reachabilityFence(request);
    }

    @Test
    void anAsyncTaskAndTheOneItStartsOutliveTheResponseInItsScope() throws Exception {
        String id = app.get("/async");
        String task = "task " + id + " closes 0 virtual " + TestApp.usesVirtualThreads();
        app.bean(Background.class).release();
        TestApp.eventually(() -> assertThat(app.log()).containsExactly("saw " + id, task));
        app.bean(Background.class).release();
        TestApp.eventually(() -> assertThat(app.log()).containsExactly("saw " + id, task, task, "closed Visit"));
    }
}
