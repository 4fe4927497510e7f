package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import jakarta.jms.ConnectionFactory;
import java.util.List;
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
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Runs against an Artemis broker inside this JVM. */
class JmsTest extends ListenerChecks {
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

        @SendTo("answers")
        @JmsListener(id = "asked", destination = "questions")
        String answer(@Inject Visit argument, String question) {
            return question + " " + (argument.getId() == visit.getId());
        }
    }

    @Override
    App start() {
        return App.start(
                "jms,jdbc",
                false,
                List.of(ListenerChecks.class, JmsTest.class),
                "spring.artemis.mode=embedded",
                "spring.jms.cache.enabled=false",
                "spring.jms.template.receive-timeout=60s");
    }

    @Override
    void send(String destination, String payload) {
        app.get(JmsTemplate.class).convertAndSend(destination, payload);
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
}
