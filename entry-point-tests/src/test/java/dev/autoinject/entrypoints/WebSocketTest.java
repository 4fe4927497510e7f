package dev.autoinject.entrypoints;

import static dev.autoinject.entrypoints.support.Tenants.seenAs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Socket;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;
import org.springframework.web.socket.handler.WebSocketHandlerDecorator;
import org.springframework.web.socket.server.support.HttpSessionHandshakeInterceptor;

/** Runs a real client against Tomcat, which has two threads, so that requests and messages meet on them. */
class WebSocketTest extends EntryPointChecks {
    @EnableWebSocket
    @Configuration(proxyBeanMethods = false)
    static class Endpoints implements WebSocketConfigurer {
        @Inject
        Singleton singleton;

        @Inject
        Scoped scoped;

        @Inject
        Marked marked;

        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Tenants.Witness witness;

        @Override
        public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
            registry.addHandler(singleton, "/singleton").addHandler(scoped, "/scoped");
            registry.addHandler(singleton, "/sockjs").withSockJS();
            registry.addHandler(
                            new TextWebSocketHandler() {
                                @Override
                                protected void handleTextMessage(WebSocketSession session, TextMessage id)
                                        throws Exception {
                                    String before = witness.see();
                                    witness.put(id.getPayload());
                                    session.sendMessage(new TextMessage(before + ", then " + witness.see()));
                                }
                            },
                            "/tenants")
                    .addInterceptors(new HttpSessionHandshakeInterceptor() {
                        @Override
                        public boolean beforeHandshake(
                                ServerHttpRequest request,
                                ServerHttpResponse response,
                                WebSocketHandler handler,
                                Map<String, Object> attributes) {
                            witness.put("of the handshake");
                            return true;
                        }
                    });
            registry.addHandler(
                    new WebSocketHandlerDecorator(marked) {
                        @Override
                        public void handleMessage(WebSocketSession session, WebSocketMessage<?> message)
                                throws Exception {
                            visits.note("decorator", visit);
                            super.handleMessage(session, message);
                        }
                    },
                    "/marked");
        }
    }

    @Component
    static class Singleton extends TextWebSocketHandler {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @Override
        protected void handleTextMessage(WebSocketSession session, TextMessage message) throws Exception {
            switch (message.getPayload()) {
                case "parallel" -> visits.meet("parallel", visit);
                case "keep" -> visits.note("kept", injector.get(Receipt.class));
                case "fail" -> {
                    visits.note("failed", visit);
                    throw new IllegalStateException("always");
                }
                default -> session.sendMessage(new TextMessage("visit " + visit.getId()));
            }
        }
    }

    @Service
    static class Scoped extends TextWebSocketHandler {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Override
        public void afterConnectionEstablished(WebSocketSession session) {
            visits.note("scoped", visit);
        }

        @Override
        protected void handleTextMessage(WebSocketSession session, TextMessage message) {
            visits.note("scoped", visit);
        }

        @Override
        public void afterConnectionClosed(WebSocketSession session, CloseStatus status) {
            visits.note("scoped", visit);
        }
    }

    @Component
    static class Marked extends TextWebSocketHandler {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @InScope
        @Override
        public void handleMessage(WebSocketSession session, WebSocketMessage<?> message) {
            visits.note("marked", visit);
        }
    }

    @RestController
    static class Careless {
        @Inject
        Injector injector;

        @Inject
        Visits visits;

        @GetMapping("/careless")
        void leaveOpen() {
            // Both of the server's threads do it at once.
            visits.meet("left open", injector.openScope().get(Visit.class));
        }
    }

    @Override
    App start() {
        return App.start(
                "",
                true,
                List.of(Tenants.class, WebSocketTest.class),
                "server.tomcat.threads.max=2",
                "server.tomcat.threads.min-spare=2");
    }

    @Test
    void parallelMessagesShareNoInstance() {
        try (Socket first = new Socket(app, "/singleton");
                Socket second = new Socket(app, "/singleton")) {
            first.send("parallel");
            second.send("parallel");

            assertThat(visits.of("parallel", 2)).doesNotHaveDuplicates();
        }
    }

    @Test
    void eachCallbackOfAScopedHandlerHasItsOwnScope() {
        try (Socket socket = new Socket(app, "/scoped")) {
            socket.send("one").send("two");
        }

        assertThat(visits.of("scoped", 4)).doesNotHaveDuplicates();
    }

    @Test
    void aFailureEndsTheScope() {
        try (Socket socket = new Socket(app, "/singleton")) {
            socket.send("fail");

            Object failed = visits.one("failed");
            Visits.eventually(() -> assertThat(visits.isDisposed(failed)).isTrue());
        }
    }

    @Test
    void aSockJsHandlerHasScopesToo() {
        try (Socket socket = new Socket(app, "/sockjs/1/session/websocket")) {
            assertThat(socket.receive()).isEqualTo("o");

            assertThat(List.of(
                            socket.send("[\"who\"]").receive(),
                            socket.send("[\"who\"]").receive()))
                    .allMatch(answer -> answer.contains("visit"))
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void inScopeSharesTheScopeOfTheApplicationsDecorator() {
        try (Socket socket = new Socket(app, "/marked")) {
            socket.send("any");

            assertThat(visits.one("marked")).isEqualTo(visits.one("decorator"));
        }
    }

    @Test
    void aTransientThatASingletonLooksUpStaysItsOwn() {
        try (Socket socket = new Socket(app, "/singleton")) {
            socket.send("keep");

            assertThat(endsWithItsScope(visits.one("kept"))).isFalse();
        }
    }

    @Test
    void aScopeThatARequestLeftOpenIsNotSeenByALaterMessage() {
        CompletableFuture<String> other =
                CompletableFuture.supplyAsync(() -> app.call("/careless"), task -> new Thread(task).start());
        app.call("/careless");
        other.join();
        List<Object> leftOpen = visits.of("left open", 2);

        try (Socket socket = new Socket(app, "/singleton")) {
            assertThat(List.of(socket.send("who").receive(), socket.send("who").receive()))
                    .doesNotHaveDuplicates()
                    .doesNotContain("visit " + leftOpen.get(0), "visit " + leftOpen.get(1));
        }
        Visits.eventually(() -> assertThat(leftOpen).allMatch(visits::isDisposed));
    }

    @Test
    void theHandlerKeepsItsClass() {
        assertThat(app.get(Singleton.class)).isExactlyInstanceOf(Singleton.class);
    }

    @Test
    void aMessageHasNeitherTheHandshakesValueNorThePreviousMessages() {
        try (Socket socket = new Socket(app, "/tenants")) {
            for (String id : List.of("acme", "globex", "acme")) {
                assertThat(socket.send(id).receive()).isEqualTo(Tenants.NONE + ", then " + seenAs(id));
            }
        }
    }
}
