package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.ThreadState;
import dev.autoinject.support.Tracked;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.actuate.info.InfoContributor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;

/** What a request's scope still reaches as the request ends, and what is left of it afterwards. */
class RequestEndTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static TestApp app;

    @Service
    static class Visit extends Tracked {}

    abstract static class ReadsRequest {
        @Autowired
        HttpServletRequest request;

        @Autowired
        Journal journal;

        void use() {}

        @PreDestroy
        void write() {
            journal.add(request.getMethod() + " " + request.getRequestURI() + " " + request.getHeader("x-user") + " "
                    + request.getParameter("page") + " " + request.getAttribute("note"));
        }
    }

    @Service
    static class Audit extends ReadsRequest {}

    @RequestScope
    static class SpringsAudit extends ReadsRequest {}

    @Lazy
    static class Loop {
        final CompletableFuture<Tracked> seen = new CompletableFuture<>();

        @Inject
        private Visit visit;

        @Inject
        private Executor applicationTaskExecutor;

        @PostConstruct
        void start() {
            applicationTaskExecutor.execute(() -> seen.complete(visit.self()));
        }
    }

    @RestController
    static class Endpoints {
        final Semaphore go = new Semaphore(0);
        final CompletableFuture<Integer> completedIn = new CompletableFuture<>();

        @Inject
        private Audit audit;

        @Inject
        private Visit visit;

        @Inject
        private Journal journal;

        @Inject
        private Injector injector;

        @Inject
        private Executor applicationTaskExecutor;

        @Autowired
        private ObjectProvider<Loop> loop;

        @Autowired
        private SpringsAudit control;

        @RequestMapping("/audit/control")
        void control(HttpServletRequest request, HttpServletResponse response) {
            request.setAttribute("note", "noted");
            control.use();
        }

        @RequestMapping("/audit/{how}")
        Object audit(@PathVariable String how, HttpServletRequest request, HttpServletResponse response)
                throws IOException {
            request.setAttribute("note", "noted");
            audit.use();
            switch (how) {
                case "thrown" -> throw new UnsupportedOperationException();
                case "refused" -> response.sendError(403);
                case "outlived" -> applicationTaskExecutor.execute(go::acquireUninterruptibly);
                default -> {}
            }
            return how.equals("callable") ? (Callable<String>) () -> "done" : null;
        }

        @RequestMapping("/leave-open")
        void leaveOpen(HttpServletResponse response) {
            injector.openScope().get(Visit.class);
        }

        @RequestMapping("/loop")
        boolean loopInherits() throws Exception {
            return loop.getObject().seen.get().id() == visit.id();
        }

        @RequestMapping("/two-cycles")
        void twoCycles(HttpServletRequest request, HttpServletResponse response) throws IOException {
            AsyncContext async = request.startAsync();
            if (request.getDispatcherType() == DispatcherType.REQUEST) {
                async.addListener(new Following(visit, completedIn));
                async.dispatch();
            } else {
                response.getOutputStream().print(visit.id());
                async.complete();
            }
        }

        @RequestMapping("/non-blocking")
        void nonBlocking(HttpServletRequest request, HttpServletResponse response) throws IOException {
            journal.add("handler " + visit.id());
            AsyncContext async = request.startAsync();
            async.getRequest().getInputStream().setReadListener(new Echo(async, visit, journal));
        }
    }

    /** Each async cycle starts without listeners, so this one adds itself again. */
    record Following(Visit visit, CompletableFuture<Integer> completedIn) implements AsyncListener {
        @Override
        public void onStartAsync(AsyncEvent event) {
            event.getAsyncContext().addListener(this);
        }

        @Override
        public void onComplete(AsyncEvent event) {
            completedIn.completeAsync(visit::id, Runnable::run);
        }

        @Override
        public void onTimeout(AsyncEvent event) {}

        @Override
        public void onError(AsyncEvent event) {}
    }

    record Echo(AsyncContext async, Visit visit, Journal journal) implements ReadListener, WriteListener {
        @Override
        public void onDataAvailable() throws IOException {
            ServletInputStream input = async.getRequest().getInputStream();
            while (input.isReady() && input.read() >= 0) {
                journal.add("read " + visit.id());
            }
        }

        @Override
        public void onAllDataRead() throws IOException {
            journal.add("all read " + visit.id());
            async.getResponse().getOutputStream().setWriteListener(this);
        }

        @Override
        public void onWritePossible() throws IOException {
            async.getResponse().getOutputStream().print(visit.id());
            async.complete();
        }

        @Override
        public void onError(Throwable failure) {
            journal.add(failure.toString());
            async.complete();
        }
    }

    static class Setup {
        @Bean
        InfoContributor info(Visit visit) {
            return info -> info.withDetail("visit", visit.id());
        }

        /** The container calls it on the request's thread, after the filters have returned. */
        @Bean
        ServletRequestListener afterwards(Journal journal) {
            return new ServletRequestListener() {
                @Override
                public void requestDestroyed(ServletRequestEvent event) {
                    if (((HttpServletRequest) event.getServletRequest())
                            .getRequestURI()
                            .equals("/leave-open")) {
                        journal.add("left on the thread: " + ThreadState.innermostEntry());
                    }
                }
            };
        }
    }

    @BeforeAll
    static void start() {
        app = TestApp.start(
                WebApplicationType.SERVLET,
                List.of(
                        "test.with=Endpoint|Management|Health",
                        "management.server.port=0",
                        "management.server.address=127.0.0.1",
                        "management.endpoints.web.exposure.include=info"),
                Visit.class,
                Audit.class,
                SpringsAudit.class,
                Loop.class,
                Endpoints.class,
                Setup.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void reset() {
        app.awaitNoOpenScope();
        app.bean(Journal.class).clear();
    }

    private static HttpResponse<String> send(int port, String path, String body) throws Exception {
        return CLIENT.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                        .header("X-User", "alice")
                        .method(body.isEmpty() ? "GET" : "POST", HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void theServerIsTheOneThatTheBuildAskedFor() {
        assertThat(app.bean(ServletContext.class).getServerInfo())
                .containsIgnoringCase(System.getProperty("test.server", "Tomcat"));
    }

    @ParameterizedTest
    @CsvSource({"control,200", "plain,200", "callable,200", "thrown,500", "refused,403"})
    void disposalCanReadTheRequest(String how, int status) throws Exception {
        assertThat(send(app.port(), "/audit/" + how + "?page=2", "").statusCode())
                .isEqualTo(status);
        TestApp.eventually(() -> assertThat(app.log()).containsExactly("GET /audit/" + how + " alice 2 noted"));
    }

    @Test
    void aScopeThatOutlivesItsRequestReadsThatRequestAndNoLaterOne() throws Exception {
        send(app.port(), "/audit/outlived?page=2", "");
        send(app.port(), "/audit/plain?page=3", "");
        TestApp.eventually(() -> assertThat(app.log()).containsExactly("GET /audit/plain alice 3 noted"));
        app.bean(Endpoints.class).go.release();
        TestApp.eventually(() -> assertThat(app.log()).last().isEqualTo("GET /audit/outlived alice 2 noted"));
    }

    @Test
    void aScopeThatARequestLeavesOpenIsClosedAndOffItsThread() throws Exception {
        app.get("/leave-open");
        TestApp.eventually(() -> assertThat(app.log()).containsExactly("closed Visit", "left on the thread: null"));
    }

    @Test
    void aLazySingletonsLoopDoesNotRunAsItsFirstCaller() throws Exception {
        assertThat(app.get("/loop")).isEqualTo("false");
    }

    @Test
    void readAndWriteListenersRunInTheRequestsScope() throws Exception {
        String id = send(app.port(), "/non-blocking", "x").body();
        TestApp.eventually(() ->
                assertThat(app.log()).containsExactly("handler " + id, "read " + id, "all read " + id, "closed Visit"));
    }

    @Test
    void eachRequestToTheManagementPortHasAScope() throws Exception {
        int port = app.context().getEnvironment().getRequiredProperty("local.management.port", Integer.class);
        assertThat(port).isNotEqualTo(app.port());
        assertThat(List.of(
                        send(port, "/actuator/info", "").body(),
                        send(port, "/actuator/info", "").body()))
                .allMatch(body -> body.contains("\"visit\":"))
                .doesNotHaveDuplicates();
        TestApp.eventually(() -> assertThat(app.log()).containsExactly("closed Visit", "closed Visit"));
    }

    @Test
    void aListenerThatFollowsIntoTheNextAsyncCycleKeepsTheScope() throws Exception {
        int visit = Integer.parseInt(app.get("/two-cycles"));
        assertThat(app.bean(Endpoints.class).completedIn.get(20, TimeUnit.SECONDS))
                .isEqualTo(visit);
    }
}
