package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.Order;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Threads;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.annotation.RabbitHandler;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.kafka.annotation.KafkaHandler;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** What holds for the two libraries whose listeners may answer later, take batches, and infer a payload's type. */
abstract class LaterResultChecks extends ListenerChecks {
    static final List<String> MORE_DESTINATIONS = List.of(
            "future",
            "passing",
            "mono",
            "failsLater",
            "json",
            "generic",
            "batch",
            "handlers",
            "tenantJson",
            "tenantHandlers");

    @Component
    static class Later {
        final CompletableFuture<Void> go = new CompletableFuture<>();

        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @KafkaListener(topics = "future")
        @RabbitListener(queues = "future")
        CompletableFuture<Void> future(String payload) {
            visits.note("future", visit);
            Threads.afterThisDelivery().thenRun(() -> visits.note("future returned", payload));
            return go;
        }

        @KafkaListener(topics = "passing")
        @RabbitListener(queues = "passing")
        void passing(String payload) {
            visits.note("passing", visit);
        }

        @KafkaListener(topics = "mono")
        @RabbitListener(queues = "mono")
        Mono<Void> mono(String payload, @Inject Visit argument) {
            visits.note("mono", argument);
            return Mono.fromFuture(Threads.afterThisDelivery()).doOnSuccess(nothing -> visits.note("mono", argument));
        }

        @KafkaListener(topics = "failsLater", errorHandler = "listenerErrors")
        @RabbitListener(queues = "failsLater", errorHandler = "listenerErrors")
        CompletableFuture<Void> failsLater(String payload) {
            visits.note("failsLater", visit);
            return Threads.afterThisDelivery().thenRun(() -> {
                throw new IllegalStateException("later");
            });
        }

        @KafkaListener(topics = "json", containerFactory = "json")
        @RabbitListener(queues = "json", containerFactory = "json")
        void json(@Inject Visit argument, @Header(name = "absent", defaultValue = "none") String header, Order order) {
            visits.note("json", List.of(order, header, argument.getId() == visit.getId()));
        }
    }

    @Component
    @KafkaListener(topics = "tenantHandlers", containerFactory = "tenants")
    @RabbitListener(queues = "tenantHandlers", containerFactory = "tenants")
    static class ForTenantsByType {
        @Inject
        Visits visits;

        @KafkaHandler
        @RabbitHandler
        void text(Tenant tenant, String payload) {
            visits.note("tenantHandlers", List.of(tenant, payload));
        }

        @KafkaListener(topics = "tenantJson", containerFactory = "json")
        @RabbitListener(queues = "tenantJson", containerFactory = "json")
        void json(Tenant tenant, Order order) {
            visits.note("tenantJson", List.of(tenant, order));
        }
    }

    abstract static class Generic<T> {
        @Inject
        Visits visits;

        @KafkaListener(topics = "generic", containerFactory = "json")
        @RabbitListener(queues = "generic", containerFactory = "json")
        void on(Map<String, ? extends T> orders, @Inject Visit visit) {
            visits.note("generic", orders);
        }
    }

    @Component
    static class OfOrders extends Generic<Order> {}

    @Service
    @KafkaListener(topics = "handlers")
    @RabbitListener(queues = "handlers")
    static class Handlers {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @KafkaHandler(isDefault = true)
        @RabbitHandler(isDefault = true)
        void other(Object payload, @Inject Visit argument) {
            visits.note("handlers", List.of(payload, argument == visit));
        }
    }

    @Test
    void aFutureKeepsItsScopeUntilItCompletes() {
        try {
            send("future", "waits");
            Object waiting = visits.one("future");
            visits.one("future returned");
            send("passing", "passes");
            Object passed = visits.one("passing");
            Visits.eventually(() -> assertThat(visits.isDisposed(passed)).isTrue());

            assertThat(visits.isDisposed(waiting)).isFalse();
        } finally {
            app.get(Later.class).go.complete(null);
        }
    }

    @Test
    void aMonoKeepsItsScope() {
        send("mono", "any");

        assertThat(Set.copyOf(visits.of("mono", 2))).hasSize(1);
    }

    @Test
    void theListenersErrorHandlerSharesTheScopeOfAFutureThatFails() {
        send("failsLater", "any");

        assertThat(visits.one("listenerErrors")).isEqualTo(visits.one("failsLater"));
    }

    @Test
    void thePayloadsTypeIsInferredBesideAnInjectParameter() {
        send("json", "{\"item\":\"tea\"}");
        send("generic", "{\"a\":{\"item\":\"milk\"}}");

        assertThat(visits.one("json")).isEqualTo(List.of(new Order("tea"), "none", true));
        assertThat(visits.one("generic")).isEqualTo(Map.of("a", new Order("milk")));
    }

    @Test
    void theHandlersOfAClassLevelListenerTakeInjectParameters() {
        send("handlers", "text");

        assertThat(visits.one("handlers")).isEqualTo(List.of("text", true));
    }

    @Test
    void aValueParameterIsNotMistakenForThePayloadsType() {
        send("tenantJson", "{\"item\":\"tea\"}", Map.of(GIVEN, "acme"));
        send("tenantHandlers", "globex", Map.of(GIVEN, "acme"));

        assertThat(visits.one("tenantJson")).isEqualTo(List.of(new Tenant("acme"), new Order("tea")));
        assertThat(visits.one("tenantHandlers")).isEqualTo(List.of(new Tenant("acme"), "globex"));
    }
}
