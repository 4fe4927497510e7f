package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import io.micrometer.context.ContextSnapshotFactory;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.jms.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.jms.support.converter.SimpleMessageConverter;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Runs against an Artemis broker inside this JVM. */
class JmsTest extends ListenerChecks {
    @EnableAsync
    @Configuration(proxyBeanMethods = false)
    static class Factories {
        @Bean
        DefaultJmsListenerContainerFactory jmsListenerContainerFactory(
                ConnectionFactory connections, Visits visits, Visit visit) {
            var factory = new DefaultJmsListenerContainerFactory();
            factory.setConnectionFactory(connections);
            factory.setSessionTransacted(true);
            factory.setErrorHandler(failure -> visits.note("error handler", visit));
            return factory;
        }

        /** JMS has no interceptors, so a converter stands in. */
        @Bean
        DefaultJmsListenerContainerFactory tenants(
                ConnectionFactory connections, Visits visits, Tenants.Witness witness) {
            var factory = new DefaultJmsListenerContainerFactory();
            factory.setConnectionFactory(connections);
            factory.setErrorHandler(failure -> noteRefusal(visits, failure));
            factory.setMessageConverter(new SimpleMessageConverter() {
                @Override
                public Object fromMessage(Message message) throws JMSException {
                    witness.put(message.getStringProperty(GIVEN));
                    return super.fromMessage(message);
                }
            });
            return factory;
        }

        @Bean
        DefaultJmsListenerContainerFactory transactional(
                ConnectionFactory connections, PlatformTransactionManager transactions) {
            var factory = new DefaultJmsListenerContainerFactory();
            factory.setConnectionFactory(connections);
            factory.setTransactionManager(transactions);
            return factory;
        }
    }

    @Component
    static class JmsOnly {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @JmsListener(destination = "committed", containerFactory = "transactional")
        void committed(String payload) {
            boolean first = visits.note(payload, visit) == 1;
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int status) {
                    visits.note(payload, visit);
                }
            });
            if (first && payload.equals("rollback")) {
                throw new IllegalStateException("with no error handler");
            }
        }

        @JmsListener(destination = "flushed", containerFactory = "transactional")
        void flushed(String payload) {
            visits.note("flushed", visit);
            // An event that a flush publishes has its transactional listeners registered this late.
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCompletion() {
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void afterCompletion(int status) {
                            visits.note("flushed", visit);
                        }
                    });
                }
            });
        }

        @JmsListener(destination = "carried")
        void carried(String payload) {
            Runnable task = () -> {
                visits.note("carried", visit);
                visits.note("carried receipt", injector.get(Receipt.class));
            };
            CompletableFuture.runAsync(ContextSnapshotFactory.builder()
                            .build()
                            .captureAll()
                            .wrap(task))
                    .join();
        }

        @SendTo("answers")
        @JmsListener(id = "asked", destination = "questions")
        String answer(@Inject Visit argument, String question) {
            return question + " " + (argument.getId() == visit.getId());
        }
    }

    @Component
    static class InBackground {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Async
        @InScope
        @JmsListener(destination = "background")
        void on(String payload, @Inject Visit argument) {
            visits.note("background", visit);
            visits.note("background", argument);
        }
    }

    @Override
    App start() {
        return App.start(
                "jms,jdbc",
                false,
                List.of(Tenants.class, ListenerValueChecks.class, ListenerChecks.class, JmsTest.class),
                "spring.artemis.mode=embedded",
                "spring.jms.cache.enabled=false",
                "spring.jms.template.receive-timeout=60s");
    }

    @Override
    void send(String destination, String payload, Map<String, String> headers) {
        app.get(JmsTemplate.class).convertAndSend(destination, payload, message -> {
            for (Map.Entry<String, String> header : headers.entrySet()) {
                message.setStringProperty(header.getKey(), header.getValue());
            }
            return message;
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "rollback"})
    void theScopeOutlastsTheContainersTransaction(String outcome) {
        send("committed", outcome);

        // Only the newer Spring has the message delivered again.
        Visits.eventually(() -> assertThat(visits.now(outcome)).hasSizeGreaterThan(1));
        assertThat(visits.now(outcome).get(1)).isEqualTo(visits.now(outcome).get(0));
    }

    @Test
    void aListenerStillRepliesAndIsStillInTheRegistry() {
        send("questions", "same");

        assertThat(app.get(JmsTemplate.class).receiveAndConvert("answers")).isEqualTo("same true");
        JmsListenerEndpointRegistry registry = app.get(JmsListenerEndpointRegistry.class);
        assertThat(registry).isExactlyInstanceOf(JmsListenerEndpointRegistry.class);
        assertThat(registry.getListenerContainerIds()).contains("asked");
        assertThat(((AbstractMessageListenerContainer) registry.getListenerContainer("asked")).getMessageListener())
                .isInstanceOf(MessagingMessageListenerAdapter.class);
    }

    @Test
    void aCallbackThatIsRegisteredDuringTheCommitHasTheScope() {
        send("flushed", "any");
        assertThat(Set.copyOf(visits.of("flushed", 2))).hasSize(1);
    }

    @Test
    void aTransientThatASingletonLooksUpUnderContextPropagationStaysItsOwn() {
        send("carried", "any");
        assertThat(endsWithItsScope(visits.one("carried receipt"))).isFalse();
    }

    @Test
    void inScopeWithAsyncOpensNoSecondScope() {
        send("background", "any");
        assertThat(Set.copyOf(visits.of("background", 2))).hasSize(1);
    }
}
