package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.annotation.DltHandler;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.RetryableTopic;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.ConsumerSeekAware;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.KafkaListenerErrorHandler;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.kafka.support.converter.StringJsonMessageConverter;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.backoff.FixedBackOff;
import reactor.core.publisher.Flux;

/** Runs against spring-kafka-test's broker, on a free loopback port. */
@SuppressWarnings("removal") // Jackson 2's converter is the one that both generations have.
class KafkaTest extends LaterResultChecks {
    private EmbeddedKafkaKraftBroker broker;

    @Configuration(proxyBeanMethods = false)
    static class Factories {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        ConsumerFactory<Object, Object> consumers;

        @Inject
        Tenants.Witness witness;

        private ConsumerRecord<Object, Object> putTenant(ConsumerRecord<Object, Object> record) {
            record.headers()
                    .headers(GIVEN)
                    .forEach(header -> witness.put(new String(header.value(), StandardCharsets.UTF_8)));
            return record;
        }

        private ConcurrentKafkaListenerContainerFactory<Object, Object> factory(String recoveredLabel) {
            var factory = new ConcurrentKafkaListenerContainerFactory<Object, Object>();
            factory.setConsumerFactory(consumers);
            var errors = new DefaultErrorHandler(
                    (record, failure) -> visits.note(recoveredLabel, visit), new FixedBackOff(1, 1));
            errors.setRetryListeners((record, failure, attempt) -> visits.note("error handler", visit));
            factory.setCommonErrorHandler(errors);
            // A group for each listener, so that none waits for another's rebalance.
            factory.setContainerCustomizer(
                    container -> container.getContainerProperties().setGroupId(container.getListenerId()));
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> kafkaListenerContainerFactory() {
            var factory = factory("recovered");
            factory.setRecordInterceptor((record, consumer) -> {
                visits.note("interceptor", visit);
                return "skip".equals(record.value()) ? null : record;
            });
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> openingScopes(Injector injector) {
            var factory = factory("unused");
            factory.setRecordInterceptor(new RecordInterceptor<>() {
                private ServiceScope scope;

                @Override
                public ConsumerRecord<Object, Object> intercept(
                        ConsumerRecord<Object, Object> record, Consumer<Object, Object> consumer) {
                    scope = injector.openScope();
                    visits.note("byHand", scope.get(Visit.class));
                    return record;
                }

                @Override
                public void afterRecord(ConsumerRecord<Object, Object> record, Consumer<Object, Object> consumer) {
                    visits.note("byHand", scope.get(Visit.class));
                    scope.close();
                }
            });
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> json() {
            var factory = factory("unconverted");
            factory.setRecordMessageConverter(new StringJsonMessageConverter());
            factory.setRecordInterceptor((record, consumer) -> putTenant(record));
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> tenants() {
            var factory = factory("unused");
            factory.setRecordInterceptor((record, consumer) -> putTenant(record));
            factory.setCommonErrorHandler(
                    new DefaultErrorHandler((record, failure) -> noteRefusal(visits, failure), new FixedBackOff(1, 0)));
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> batches() {
            var factory = factory("batch recovered");
            factory.setBatchListener(true);
            factory.setBatchInterceptor((records, consumer) -> {
                records.forEach(this::putTenant);
                return records;
            });
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> unreadable() {
            return factory("unreadable");
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> unhandled() {
            var factory = factory("unused");
            factory.setCommonErrorHandler(new DefaultErrorHandler(
                    (record, failure) -> visits.note("unhandled", visit), new FixedBackOff(1, 0)));
            return factory;
        }

        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> transactional(PlatformTransactionManager transactions) {
            var factory = factory("rolled back");
            factory.getContainerProperties().setTransactionManager(transactions);
            return factory;
        }

        @Bean
        KafkaListenerErrorHandler listenerErrors() {
            return (message, failure) -> {
                visits.note("listenerErrors", visit);
                return null;
            };
        }
    }

    @Component
    static class KafkaOnly {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @KafkaListener(topics = "flux")
        Flux<String> flux(String payload) {
            visits.note("flux", visit);
            return Flux.never();
        }

        @KafkaListener(topics = "byHand", containerFactory = "openingScopes")
        void byHand(String payload, @Inject Visit argument) {
            visits.note("byHand", argument);
        }

        @KafkaListener(topics = "tenantBatch", containerFactory = "batches")
        void tenantBatch(Optional<Tenant> tenant, List<String> payloads) {
            if (visits.note("tenantBatch", List.of(tenant, payloads)) == 1) {
                throw new IllegalStateException("once");
            }
        }

        @KafkaListener(topics = "intercepted")
        void intercepted(String payload) {
            visits.note("intercepted", visit);
        }

        @KafkaListener(topics = "batch", containerFactory = "batches")
        void batch(List<ConsumerRecord<String, String>> records, @Inject List<Visit> all) {
            visits.note("batch", all.get(0));
            throw new IllegalStateException(records.get(0).value());
        }

        @KafkaListener(
                topics = "unreadable",
                containerFactory = "unreadable",
                properties = {
                    "value.deserializer=org.springframework.kafka.support.serializer.ErrorHandlingDeserializer",
                    "spring.deserializer.value.delegate.class=org.apache.kafka.common.serialization.LongDeserializer"
                })
        void unreadable(Long number) {
            visits.note("read", number);
        }

        @KafkaListener(topics = "unhandled", containerFactory = "unhandled")
        CompletableFuture<Void> unhandled(String payload) {
            return CompletableFuture.failedFuture(new IllegalStateException("later"));
        }

        @KafkaListener(topics = "committed", containerFactory = "transactional")
        void committed(String payload) {
            visits.note("committed", visit);
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    visits.note("committed", visit);
                }
            });
        }
    }

    @Service
    static class Seeking implements ConsumerSeekAware {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        public String getTopic() {
            return "seeking";
        }

        @KafkaListener(id = "seeking", topics = "#{__listener.topic}", autoStartup = "false")
        void on(String payload) {
            visits.note("seeking", payload);
        }

        @Override
        public void onPartitionsAssigned(Map<TopicPartition, Long> assignments, ConsumerSeekCallback callback) {
            visits.note("assigned", visit);
            callback.seek("seeking", 0, 1);
        }
    }

    @Service
    static class Retried {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @RetryableTopic(attempts = "2")
        @KafkaListener(id = "retried", topics = "retried")
        void on(String payload) {
            visits.note("retried", visit);
            throw new IllegalStateException("always");
        }

        @DltHandler
        void dead(@Inject Visit argument, String payload) {
            visits.note("retried", argument);
            visits.note("dead", List.of(payload, argument == visit));
        }
    }

    @Override
    App start() {
        String[] topics = Stream.of(
                        DESTINATIONS,
                        VALUE_DESTINATIONS,
                        MORE_DESTINATIONS,
                        List.of(
                                "flux",
                                "tenantBatch",
                                "byHand",
                                "intercepted",
                                "unreadable",
                                "unhandled",
                                "committed",
                                "seeking",
                                "retried"))
                .flatMap(List::stream)
                .toArray(String[]::new);
        broker = new EmbeddedKafkaKraftBroker(1, 2, topics);
        broker.brokerProperties(Map.of("group.initial.rebalance.delay.ms", "0", "offsets.topic.num.partitions", "1"));
        broker.afterPropertiesSet();
        assertThat(broker.getBrokersAsString()).matches("(localhost|127\\.0\\.0\\.1):\\d+");
        return App.start(
                "kafka,jdbc",
                false,
                List.of(
                        Tenants.class,
                        ListenerValueChecks.class,
                        ListenerChecks.class,
                        LaterResultChecks.class,
                        KafkaTest.class),
                "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString(),
                "spring.kafka.consumer.group-id=tests",
                "spring.kafka.consumer.auto-offset-reset=earliest");
    }

    @Override
    void stopBroker() {
        broker.destroy();
    }

    @Override
    void send(String destination, String payload, Map<String, String> headers) {
        KafkaTemplate<?, ?> template = app.get(KafkaTemplate.class);
        template.send(MessageBuilder.withPayload(payload)
                        .copyHeaders(headers)
                        .setHeader(KafkaHeaders.TOPIC, destination)
                        .setHeader(KafkaHeaders.PARTITION, 0)
                        .build())
                .join();
    }

    @Override
    void sendPair(String destination) {
        send(destination, 0, "first");
        send(destination, 1, "second");
    }

    @SuppressWarnings("unchecked")
    private void send(String topic, int partition, String payload) {
        app.get(KafkaTemplate.class).send(topic, partition, null, payload).join();
    }

    @Test
    void theApplicationsInterceptorSharesTheScopeAndMayStillSkipARecord() {
        send("intercepted", "skip");
        send("intercepted", "keep");

        Object kept = visits.one("intercepted");
        assertThat(visits.now("interceptor")).contains(kept).doesNotHaveDuplicates();
    }

    @Test
    void eachAttemptAtABatchStartsAfreshAndTheRecovererSharesTheLastScope() {
        send("batch", "fails");

        Object recovered = visits.one("batch recovered");
        assertThat(visits.of("batch", 2)).doesNotHaveDuplicates().endsWith(recovered);
    }

    @Test
    void aFluxHoldsNoScopeSinceTheContainerNeverSubscribes() {
        send("flux", "any");

        Object visit = visits.one("flux");
        Visits.eventually(() -> assertThat(visits.isDisposed(visit)).isTrue());
    }

    @Test
    void aScopeThatTheApplicationsInterceptorOpensIsTheListeners() {
        send("byHand", "any");

        assertThat(Set.copyOf(visits.of("byHand", 3))).hasSize(1);
    }

    @Test
    void theRecovererOfARecordThatCannotBeReadHasAScope() {
        send("unreadable", "abc");

        assertThat(visits.one("unreadable")).isNotNull();
        assertThat(visits.now("read")).isEmpty();
    }

    @Test
    void theContainersErrorHandlerHasAScopeForAFutureThatFailed() {
        assumeTrue(App.isNewestBoot(), "Spring Kafka 3 only logs the failure");
        send("unhandled", "any");

        assertThat(visits.one("unhandled")).isNotNull();
    }

    @Test
    void theScopeOutlastsTheContainersTransaction() {
        send("committed", "any");

        assertThat(Set.copyOf(visits.of("committed", 2))).hasSize(1);
    }

    @Test
    void aScopedListenerNamesItsOwnTopicAndSeeks() {
        send("seeking", "passed over");
        send("seeking", "read");
        app.get(KafkaListenerEndpointRegistry.class)
                .getListenerContainer("seeking")
                .start();

        assertThat(visits.one("seeking")).isEqualTo("read");
        assertThat(visits.now("assigned")).hasSize(1);
    }

    @Test
    void retryTopicsAndTheDeadLetterHandlerGetAScopeEach() {
        send("retried", "poison");

        assertThat(visits.one("dead")).isEqualTo(List.of("poison", true));
        assertThat(visits.of("retried", 3)).doesNotHaveDuplicates();
    }

    @Test
    void eachAttemptAtABatchHasTheInterceptorsValue() {
        send("tenantBatch", "globex", Map.of(GIVEN, "acme"));

        assertThat(visits.of("tenantBatch", 2))
                .containsOnly(List.of(Optional.of(new Tenant("acme")), List.of("globex")));
    }
}
