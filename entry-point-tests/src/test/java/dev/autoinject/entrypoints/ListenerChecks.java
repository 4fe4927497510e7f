package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.context.annotation.Lazy;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.stereotype.Component;

/** What holds for the listeners of every broker. Only the annotation of the library that is switched on takes effect. */
abstract class ListenerChecks extends ListenerValueChecks {
    static final List<String> DESTINATIONS = List.of(
            "parallel", "scoped", "transient", "failing", "marked", "markedScoped", "keeping", "arguments", "late");

    void send(String destination, String payload) {
        send(destination, payload, Map.of());
    }

    /** Sends two messages that different consumers get. */
    void sendPair(String destination) {
        send(destination, "first");
        send(destination, "second");
    }

    @Component
    static class Singleton {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @KafkaListener(
                topicPartitions =
                        @org.springframework.kafka.annotation.TopicPartition(
                                topic = "parallel",
                                partitions = {"0", "1"}),
                concurrency = "2")
        @JmsListener(destination = "parallel", concurrency = "2-2")
        @RabbitListener(queues = "parallel", concurrency = "2")
        void parallel(String payload) {
            visits.meet("parallel", visit);
        }

        @KafkaListener(topics = "failing")
        @JmsListener(destination = "failing")
        @RabbitListener(queues = "failing")
        void failing(String payload) {
            if (visits.note("failing", visit) == 1) {
                throw new IllegalStateException("once");
            }
        }

        @KafkaListener(topics = "keeping")
        @JmsListener(destination = "keeping")
        @RabbitListener(queues = "keeping")
        void keeping(String payload) {
            visits.note("kept", injector.get(Receipt.class));
        }

        @KafkaListener(topics = "arguments")
        @JmsListener(destination = "arguments")
        @RabbitListener(queues = "arguments")
        void arguments(@Inject Visit argument, String payload, @Inject Receipt receipt, @Inject List<Visit> all) {
            visits.note(
                    "arguments",
                    List.of(
                            payload,
                            argument.getClass(),
                            argument.getId() == visit.getId(),
                            all.equals(List.of(argument))));
            visits.note("argument", receipt);
        }
    }

    @Component
    static class Marked {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @InScope
        @KafkaListener(topics = "marked")
        @JmsListener(destination = "marked")
        @RabbitListener(queues = "marked")
        void on(String payload, @Inject Visit argument) {
            visits.note("marked", visit);
            visits.note("marked", argument);
            visits.note("marked receipt", injector.get(Receipt.class));
        }
    }

    @Service
    static class Scoped {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        private int calls;

        @KafkaListener(topics = "scoped")
        @JmsListener(destination = "scoped")
        @RabbitListener(queues = "scoped")
        void on(String payload) {
            visits.note("scoped calls", ++calls);
            visits.note("scoped receipt", injector.get(Receipt.class));
            visits.note("scoped", visit);
        }

        @InScope
        @KafkaListener(topics = "markedScoped")
        @JmsListener(destination = "markedScoped")
        @RabbitListener(queues = "markedScoped")
        void marked(String payload, @Inject Visit argument) {
            visits.note("markedScoped", visit);
            visits.note("markedScoped", argument);
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Transient implements AutoCloseable {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @KafkaListener(topics = "transient")
        @JmsListener(destination = "transient")
        @RabbitListener(queues = "transient")
        void on(String payload) {
            visits.note("transient", visit);
        }

        @Override
        public void close() {
            visits.note("transient closed", true);
        }
    }

    @Lazy
    @Component
    static class Late {
        @Inject
        Visits visits;

        @KafkaListener(topics = "late")
        @JmsListener(destination = "late")
        @RabbitListener(queues = "late")
        void on(String payload, @Inject Visit visit) {
            visits.note("late", visit);
        }
    }

    @Test
    void parallelDeliveriesShareNoInstance() {
        sendPair("parallel");

        assertThat(visits.of("parallel", 2)).doesNotHaveDuplicates();
    }

    @Test
    void aScopedListenerIsMadeForEachDeliveryAndOwnsWhatItLooksUp() {
        sendPair("scoped");

        assertThat(visits.of("scoped", 2)).doesNotHaveDuplicates();
        assertThat(visits.of("scoped calls", 2)).containsOnly(1);
        assertThat(visits.of("scoped receipt", 2)).allMatch(this::endsWithItsScope);
    }

    @Test
    void aTransientListenerIsDisposedWithItsDelivery() {
        sendPair("transient");

        assertThat(visits.of("transient", 2)).doesNotHaveDuplicates();
        assertThat(visits.of("transient closed", 2)).containsOnly(true);
    }

    @Test
    void theErrorHandlerSharesTheFailedDeliverysScopeAndARedeliveryGetsAFreshOne() {
        send("failing", "once");

        List<Object> attempts = visits.of("failing", 2);
        assertThat(attempts).doesNotHaveDuplicates();
        assertThat(visits.now("error handler")).contains(attempts.get(0)).doesNotContain(attempts.get(1));
    }

    @Test
    void inScopeOpensNoSecondScopeAndStillOwnsTransients() {
        send("marked", "any");

        assertThat(Set.copyOf(visits.of("marked", 2))).hasSize(1);
        assertThat(endsWithItsScope(visits.one("marked receipt"))).isTrue();
    }

    @Test
    void inScopeOnAScopedListenerOpensNoSecondScope() {
        send("markedScoped", "any");

        assertThat(Set.copyOf(visits.of("markedScoped", 2))).hasSize(1);
    }

    @Test
    void aTransientThatASingletonLooksUpStaysItsOwn() {
        send("keeping", "any");

        assertThat(endsWithItsScope(visits.one("kept"))).isFalse();
    }

    @Test
    void injectParametersGetServicesAndNeverTheMessage() {
        send("arguments", "{}");

        assertThat(visits.one("arguments")).isEqualTo(List.of("{}", Visit.class, true, true));
        assertThat(endsWithItsScope(visits.one("argument"))).isTrue();
    }

    @Test
    void aListenerThatIsMadeAfterStartUpHasScopesToo() {
        app.get(Late.class);
        sendPair("late");

        assertThat(visits.of("late", 2)).doesNotHaveDuplicates();
    }
}
