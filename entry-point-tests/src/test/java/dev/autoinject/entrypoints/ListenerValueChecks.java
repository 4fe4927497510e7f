package dev.autoinject.entrypoints;

import static dev.autoinject.entrypoints.support.Tenants.seenAs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.stereotype.Component;

/**
 * What holds for scope values in the listeners of every broker. Each library's container factory "tenants" puts the tenant
 * that the header {@link #GIVEN} names, and notes a failure without trying again.
 */
abstract class ListenerValueChecks extends EntryPointChecks {
    static final String GIVEN = "given";
    static final List<String> VALUE_DESTINATIONS = List.of("putting", "supplied", "headed", "headedScoped");

    abstract void send(String destination, String payload, Map<String, String> headers);

    static void noteRefusal(Visits visits, Throwable failure) {
        visits.note("refusal", NestedExceptionUtils.getMostSpecificCause(failure));
    }

    @Component
    static class ForTenants {
        @Inject
        Tenants.Witness witness;

        @Inject
        Visits visits;

        @KafkaListener(topics = "putting", containerFactory = "tenants")
        @JmsListener(destination = "putting", containerFactory = "tenants")
        @RabbitListener(queues = "putting", containerFactory = "tenants")
        void putting(String id, Optional<Tenant> before) {
            witness.put(id);
            visits.note("putting", List.of(before, witness.see()));
        }

        @KafkaListener(topics = "supplied", containerFactory = "tenants")
        @JmsListener(destination = "supplied", containerFactory = "tenants")
        @RabbitListener(queues = "supplied", containerFactory = "tenants")
        void supplied(String payload, Tenant tenant) {
            visits.note("supplied", List.of(tenant, payload, witness.see()));
        }

        @InScope
        @KafkaListener(topics = "headed", containerFactory = "tenants")
        @JmsListener(destination = "headed", containerFactory = "tenants")
        @RabbitListener(queues = "headed", containerFactory = "tenants")
        void headed(String label, @Header(name = "claimed", required = false) Tenant tenant) {
            visits.note(label, witness.see());
        }
    }

    @Service
    static class OfOneTenant {
        @Inject
        Tenant own;

        @Inject
        Visits visits;

        @InScope
        @KafkaListener(topics = "headedScoped", containerFactory = "tenants")
        @JmsListener(destination = "headedScoped", containerFactory = "tenants")
        @RabbitListener(queues = "headedScoped", containerFactory = "tenants")
        void on(String label, @Header("claimed") Tenant tenant) {
            visits.note(label, own);
        }
    }

    @BeforeEach
    void forgetRefusals() {
        visits.now("refusal").clear();
    }

    private void assertRefused() {
        assertThat((Throwable) visits.one("refusal"))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining(Tenant.class.getName());
    }

    @Test
    void eachDeliveryBeginsWithNoValueAndItsListenerMayPutOne() {
        List<String> ids = List.of("acme", "globex", "acme");
        ids.forEach(id -> send("putting", id, Map.of()));

        assertThat(visits.of("putting", 3))
                .isEqualTo(ids.stream()
                        .map(id -> List.of(Optional.empty(), seenAs(id)))
                        .toList());
    }

    @Test
    void aValueParameterIsTheInterceptorsAndNeverThePayload() {
        send("supplied", "globex", Map.of(GIVEN, "acme"));
        send("supplied", "globex", Map.of());

        assertRefused();
        assertThat(visits.one("supplied")).isEqualTo(List.of(new Tenant("acme"), "globex", seenAs("acme")));
    }

    @Test
    void aHeaderArgumentOfAnInScopeListenerIsGivenToTheScope() {
        send("headed", "headed", Map.of("claimed", "acme"));
        send("headed", "headed", Map.of());
        send("headed", "headed", Map.of("claimed", "globex"));

        assertThat(visits.of("headed", 3)).containsExactly(seenAs("acme"), Tenants.NONE, seenAs("globex"));
    }

    @Test
    void aHeaderArgumentNeitherReplacesNorRemovesTheInterceptorsValue() {
        send("headed", "agreed", Map.of(GIVEN, "acme", "claimed", "acme"));
        send("headed", "unclaimed", Map.of(GIVEN, "acme"));
        send("headed", "forged", Map.of(GIVEN, "acme", "claimed", "globex"));

        assertRefused();
        assertThat(List.of(visits.one("agreed"), visits.one("unclaimed"))).containsOnly(seenAs("acme"));
        assertThat(visits.now("forged")).isEmpty();
    }

    @Test
    void aScopedListenerIsMadeWithItsHeaderArgument() {
        send("headedScoped", "made for", Map.of("claimed", "acme"));

        assertThat(visits.one("made for")).isEqualTo(new Tenant("acme"));
    }
}
