package dev.autoinject.entrypoints;

import static dev.autoinject.entrypoints.support.Tenants.seenAs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Order;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Socket;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Threads;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Configuration;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.annotation.SubscribeMapping;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.messaging.simp.config.ChannelRegistration;
import org.springframework.messaging.simp.config.MessageBrokerRegistry;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import reactor.core.publisher.Mono;

/** Sends STOMP frames over a real WebSocket. */
class StompTest extends EntryPointChecks {
    @EnableWebSocketMessageBroker
    @Configuration(proxyBeanMethods = false)
    static class Broker implements WebSocketMessageBrokerConfigurer {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Tenants.Witness witness;

        @Override
        public void registerStompEndpoints(StompEndpointRegistry registry) {
            registry.addEndpoint("/stomp");
        }

        @Override
        public void configureMessageBroker(MessageBrokerRegistry registry) {
            registry.setApplicationDestinationPrefixes("/app").enableSimpleBroker("/topic");
        }

        @Override
        public void configureClientInboundChannel(ChannelRegistration registration) {
            registration.interceptors(new ExecutorChannelInterceptor() {
                @Override
                public Message<?> beforeHandle(Message<?> message, MessageChannel channel, MessageHandler handler) {
                    String destination = String.valueOf(SimpMessageHeaderAccessor.getDestination(message.getHeaders()));
                    if (!(handler instanceof SimpAnnotationMethodMessageHandler)) {
                        return message;
                    }
                    visits.note("before " + destination, visit);
                    witness.put(SimpMessageHeaderAccessor.wrap(message).getFirstNativeHeader("given"));
                    if (destination.endsWith("refused")) {
                        throw new IllegalStateException("refused");
                    }
                    return destination.endsWith("dropped") ? null : message;
                }
            });
        }
    }

    /** Jackson could make one of a client's JSON. */
    @Service
    public static class Caller {
        private String name = "anonymous";

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }
    }

    @Controller
    static class Singleton {
        final CompletableFuture<String> go = new CompletableFuture<>();

        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @MessageMapping("parallel")
        void parallel() {
            visits.meet("parallel", visit);
        }

        @MessageMapping("caller")
        void caller(@Inject Caller caller, Order order, @Inject Receipt receipt) {
            visits.note("caller", List.of(caller.getName(), order));
            visits.note("argument", receipt);
        }

        @MessageMapping("keep")
        void keep() {
            visits.note("kept", injector.get(Receipt.class));
        }

        @MessageMapping("fail")
        void fail() {
            visits.note("fail", visit);
            throw new IllegalStateException("always");
        }

        @MessageExceptionHandler
        void failed(IllegalStateException failure, @Inject Visit argument) {
            visits.note(failure.getMessage(), argument);
        }

        @SubscribeMapping("future")
        CompletableFuture<String> future(@Inject Visit argument) {
            visits.note("future", argument);
            return go.thenApply(text -> text + argument.getId());
        }

        @SubscribeMapping("mono")
        Mono<String> mono(@Inject Visit argument) {
            return Mono.fromFuture(Threads.afterThisDelivery())
                    .then(Mono.fromSupplier(() -> "visit " + argument.getId()));
        }

        @MessageMapping("failsLater")
        Mono<String> failsLater() {
            visits.note("failsLater", visit);
            return Mono.fromFuture(Threads.afterThisDelivery()).then(Mono.error(new IllegalStateException("later")));
        }
    }

    @Controller
    static class Marked {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @InScope
        @MessageMapping("marked")
        void on(@Inject Visit argument) {
            visits.note("marked", visit);
            visits.note("marked", argument);
        }
    }

    @Controller
    static class ForTenants {
        @Inject
        Tenants.Witness witness;

        @Inject
        Visits visits;

        @MessageMapping("supplied")
        void supplied(Tenant tenant, Order order) {
            visits.note("supplied", List.of(tenant, order, witness.see()));
        }

        @InScope
        @SubscribeMapping("headed")
        String headed(@Header(name = "claimed", required = false) Tenant tenant) {
            return witness.see();
        }

        @MessageExceptionHandler
        void refused(IllegalStateException failure, Optional<Tenant> tenant) {
            visits.note("refused for " + tenant.map(Tenant::id).orElse("nobody"), failure.getMessage());
        }
    }

    @Service
    @Controller
    static class Scoped {
        @Inject
        Visit visit;

        private int calls;

        @SubscribeMapping("scoped")
        String on() {
            return "call " + ++calls + " of visit " + visit.getId();
        }
    }

    @Controller
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Transient implements AutoCloseable {
        @Inject
        Visits visits;

        @MessageMapping("transient")
        void on() {
            visits.note("transient", "called");
        }

        @Override
        public void close() {
            visits.note("transient", "closed");
        }
    }

    @Override
    App start() {
        return App.start("", true, List.of(Tenants.class, StompTest.class));
    }

    private Socket connect() {
        Socket socket = new Socket(app, "/stomp").send("CONNECT\naccept-version:1.2\n\n\0");
        assertThat(socket.receive()).startsWith("CONNECTED");
        return socket;
    }

    /** Sends frames to destinations, and returns the values that a label then gets. */
    private List<Object> send(String label, int count, String... destinations) {
        try (Socket socket = connect()) {
            for (String destination : destinations) {
                socket.send("SEND\ndestination:/app/" + destination
                        + "\ncontent-type:application/json\n\n{\"name\":\"admin\",\"item\":\"tea\"}\0");
            }
            return visits.of(label, count);
        }
    }

    private static Socket subscribe(Socket socket, String destination) {
        return socket.send("SUBSCRIBE\nid:" + System.nanoTime() + "\ndestination:/app/" + destination + "\n\n\0");
    }

    private static String bodyOf(String frame) {
        return frame.substring(frame.indexOf("\n\n")).trim();
    }

    @Test
    void parallelMessagesOfOneConnectionShareNoInstance() {
        assertThat(send("parallel", 2, "parallel", "parallel")).doesNotHaveDuplicates();
    }

    @Test
    void anInjectParameterIsTheServiceAndNeverTheClientsJson() {
        assertThat(send("caller", 1, "caller")).containsExactly(List.of("anonymous", new Order("tea")));
        assertThat(endsWithItsScope(visits.one("argument"))).isTrue();
    }

    @Test
    void theInterceptorTheHandlerAndItsExceptionHandlerShareAScope() {
        assertThat(send("always", 1, "fail"))
                .containsExactly(visits.one("fail"))
                .containsExactly(visits.one("before /app/fail"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"refused", "dropped"})
    void aMessageThatAnInterceptorStopsEndsItsScope(String destination) {
        Object visit = send("before /app/" + destination, 1, destination).get(0);

        Visits.eventually(() -> assertThat(visits.isDisposed(visit)).isTrue());
    }

    @Test
    void aScopedControllerIsMadeForEachSubscription() {
        try (Socket socket = connect()) {
            assertThat(List.of(
                            bodyOf(subscribe(socket, "scoped").receive()),
                            bodyOf(subscribe(socket, "scoped").receive())))
                    .allMatch(answer -> answer.startsWith("call 1 of"))
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void aTransientControllerIsDisposedWithItsMessage() {
        assertThat(send("transient", 2, "transient")).containsExactly("called", "closed");
    }

    @Test
    void inScopeOpensNoSecondScope() {
        assertThat(Set.copyOf(send("marked", 2, "marked"))).hasSize(1);
    }

    @Test
    void aTransientThatASingletonLooksUpStaysItsOwn() {
        assertThat(endsWithItsScope(send("kept", 1, "keep").get(0))).isFalse();
    }

    @Test
    void aResultThatComesLaterKeepsTheScope() {
        try (Socket socket = connect()) {
            subscribe(socket, "future");
            Object waiting = visits.one("future");
            assertThat(bodyOf(subscribe(socket, "mono").receive())).startsWith("visit ");

            app.get(Singleton.class).go.complete("visit ");
            assertThat(bodyOf(socket.receive())).isEqualTo("visit " + waiting);
        }
    }

    @Test
    void theExceptionHandlerSharesTheScopeOfAResultThatFailsLater() {
        assertThat(send("later", 1, "failsLater")).containsExactly(visits.one("failsLater"));
    }

    @Test
    void aValueParameterIsTheInterceptorsAndNeverTheClientsJson() {
        String rest =
                "destination:/app/supplied\ncontent-type:application/json\n\n{\"id\":\"globex\",\"item\":\"tea\"}\0";
        try (Socket socket = connect()) {
            socket.send("SEND\ngiven:acme\n" + rest);
            assertThat(visits.one("supplied")).isEqualTo(List.of(new Tenant("acme"), new Order("tea"), seenAs("acme")));

            socket.send("SEND\n" + rest);
            assertThat(visits.one("refused for nobody")).asString().contains(Tenant.class.getName());
            assertThat(visits.now("supplied")).hasSize(1);
        }
    }

    @Test
    void aHeaderArgumentIsGivenToItsMessageAloneAndNeverReplacesTheInterceptorsValue() {
        try (Socket socket = connect()) {
            assertThat(Stream.of("\nclaimed:acme", "", "\ngiven:globex", "\ngiven:acme\nclaimed:acme")
                            .map(headers ->
                                    bodyOf(subscribe(socket, "headed" + headers).receive())))
                    .containsExactly(seenAs("acme"), Tenants.NONE, seenAs("globex"), seenAs("acme"));

            subscribe(socket, "headed\ngiven:acme\nclaimed:globex");
            assertThat(visits.one("refused for acme")).asString().contains(Tenant.class.getName());
        }
    }
}
