package dev.autoinject.entrypoints;

import static dev.autoinject.internal.reliance.Probes.failing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Order;
import dev.autoinject.internal.reliance.Reliance;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.quartz.Scheduler;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.support.AnnotatedControllerConfigurer;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.KafkaListenerAnnotationBeanPostProcessor;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.stereotype.Controller;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/** What happens to each library's integration when its entry of the list is missing. No listener is started. */
class MissingInternalsTest {
    private static final String ALL = "kafka,amqp,jms,quartz,graphql";

    /** The address that the clients are given, so that none has its default. */
    private static ServerSocket noBroker;

    @Service(lifetime = Lifetime.SINGLETON)
    static class Plain {}

    static class OfKafka {
        @KafkaListener(id = "plain", topics = "plain", autoStartup = "false")
        void on(String payload) {}
    }

    static class OfRabbit {
        @RabbitListener(id = "plain", queues = "plain", autoStartup = "false")
        void on(String payload) {}
    }

    static class OfJms {
        @JmsListener(id = "plain", destination = "plain")
        void on(String payload) {}
    }

    static class InjectedListener {
        @JmsListener(destination = "injected")
        void on(@Inject Plain plain, String payload) {}
    }

    @EnableWebSocket
    static class Sockets implements WebSocketConfigurer {
        @Override
        public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
            registry.addHandler(new TextWebSocketHandler(), "/plain");
        }
    }

    @EnableWebSocketMessageBroker
    static class Broker implements WebSocketMessageBrokerConfigurer {
        @Override
        public void registerStompEndpoints(StompEndpointRegistry registry) {
            registry.addEndpoint("/stomp").withSockJS();
        }
    }

    @Controller
    static class OfStomp {
        @MessageMapping("/plain")
        void on(String payload) {}
    }

    @Controller
    static class OfGraphQl {
        @QueryMapping
        List<Order> orders() {
            return List.of(new Order("tea"));
        }

        @BatchMapping
        List<Integer> listed(List<Order> orders) {
            return List.of(7);
        }
    }

    @Controller
    static class InjectedQuery {
        @QueryMapping
        int scoped(@Inject Plain plain) {
            return 0;
        }
    }

    @Controller
    static class InjectedBatch {
        @BatchMapping
        List<Integer> listed(List<Order> orders, @Inject Plain plain) {
            return List.of();
        }
    }

    @BeforeAll
    static void reservePort() throws IOException {
        noBroker = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
    }

    @AfterAll
    static void releasePort() throws IOException {
        noBroker.close();
    }

    private static App start(String libraries, boolean web, List<Class<?>> classes) {
        String address = "127.0.0.1:" + noBroker.getLocalPort();
        return App.startOnly(
                libraries,
                web,
                classes,
                "spring.kafka.bootstrap-servers=" + address,
                "spring.rabbitmq.addresses=" + address,
                "spring.artemis.mode=embedded",
                "spring.jms.listener.auto-startup=false");
    }

    static Stream<Arguments> needs() {
        return Stream.of(
                Arguments.of(Reliance.KAFKA, "kafka", false, List.of(Plain.class, OfKafka.class)),
                Arguments.of(Reliance.RABBIT, "amqp", false, List.of(Plain.class, OfRabbit.class)),
                Arguments.of(Reliance.JMS, "jms", false, List.of(Plain.class, OfJms.class)),
                Arguments.of(Reliance.LISTENER_PARAMETERS, "jms", false, List.of(Plain.class, InjectedListener.class)),
                Arguments.of(Reliance.QUARTZ, "quartz", false, List.of(Plain.class)),
                Arguments.of(Reliance.WEB_SOCKETS, "", true, List.of(Plain.class, Sockets.class)),
                Arguments.of(Reliance.SOCK_JS, "", true, List.of(Plain.class, Broker.class)),
                Arguments.of(Reliance.STOMP, "", true, List.of(Plain.class, Broker.class, OfStomp.class)),
                Arguments.of(Reliance.GRAPHQL_PARAMETERS, "graphql", false, List.of(Plain.class, InjectedQuery.class)),
                Arguments.of(
                        Reliance.GRAPHQL_BATCH_PARAMETERS,
                        "graphql",
                        false,
                        List.of(Plain.class, InjectedBatch.class)));
    }

    @ParameterizedTest
    @MethodSource("needs")
    void anApplicationThatNeedsAnEntryDoesNotStartWithoutIt(
            Reliance missing, String libraries, boolean web, List<Class<?>> classes) {
        assertThat(missing.isAvailable()).as("holds for this version").isTrue();
        try (var probes = failing(missing)) {
            assertThatThrownBy(() -> start(libraries, web, classes).close())
                    .hasStackTraceContaining("AutoInject relies on the class renamed." + missing);
        }
    }

    private static void assertAnswersQueries(App app) {
        assertThat(app.call("/graphql", "{\"query\":\"{ orders { listed } }\"}"))
                .contains("\"listed\":7");
    }

    @Test
    void theLibrariesAloneNeedNoEntry() {
        try (var probes = failing(
                        Reliance.KAFKA,
                        Reliance.RABBIT,
                        Reliance.JMS,
                        Reliance.QUARTZ,
                        Reliance.WEB_SOCKETS,
                        Reliance.STOMP,
                        Reliance.GRAPHQL_PARAMETERS,
                        Reliance.GRAPHQL_BATCH_PARAMETERS);
                App app = start("kafka,amqp,jms,graphql", true, List.of(Plain.class, Broker.class, OfGraphQl.class))) {
            assertAnswersQueries(app);
        }
    }

    @Test
    void aListenerWithoutInjectedParametersNeedsOnlyItsLibrarysEntry() {
        try (var probes = failing(Reliance.LISTENER_PARAMETERS, Reliance.SOCK_JS);
                App app = start("jms", true, List.of(Plain.class, OfJms.class, Sockets.class))) {
            assertThat(app.get(JmsListenerEndpointRegistry.class).getListenerContainerIds())
                    .containsExactly("plain");
        }
    }

    @Test
    void anApplicationThatUsesNothingOfOursProbesNothingAndHasNothingReplaced() {
        try (var probes = failing(Reliance.values());
                App app = start(
                        ALL,
                        true,
                        List.of(
                                OfKafka.class,
                                OfRabbit.class,
                                OfJms.class,
                                Sockets.class,
                                Broker.class,
                                OfStomp.class,
                                OfGraphQl.class))) {
            assertAnswersQueries(app);
            assertThat(probes.probed()).isEmpty();

            var kafka = app.get(KafkaListenerEndpointRegistry.class);
            assertThat(read(app.get(KafkaListenerAnnotationBeanPostProcessor.class), "registrar", "endpointRegistry"))
                    .isSameAs(kafka);
            assertThat(read(kafka.getListenerContainer("plain"), "recordInterceptor"))
                    .isNull();
            assertThat((Object[]) read(
                            app.get(RabbitListenerEndpointRegistry.class).getListenerContainer("plain"), "adviceChain"))
                    .isEmpty();
            assertThat(read(app.get(Scheduler.class), "sched", "resources", "jobRunShellFactory")
                            .getClass()
                            .getName())
                    .startsWith("org.quartz.");
            var stomp = app.get(SimpAnnotationMethodMessageHandler.class);
            assertThat(List.of(
                            stomp.getArgumentResolvers(),
                            stomp.getReturnValueHandlers(),
                            List.copyOf(stomp.getHandlerMethods().values()),
                            (List<?>) read(
                                    app.get(AnnotatedControllerConfigurer.class),
                                    "argumentResolvers",
                                    "argumentResolvers")))
                    .allSatisfy(objects -> assertThat(objects)
                            .isNotEmpty()
                            .noneMatch(each -> each.getClass().getName().startsWith("dev.autoinject.")));
        }
    }

    private static Object read(Object target, String... fields) {
        Object value = target;
        for (String field : fields) {
            value = ReflectionTestUtils.getField(value, field);
        }
        return value;
    }
}
