package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Order;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.qpid.server.SystemLauncher;
import org.apache.qpid.server.SystemLauncherListener;
import org.apache.qpid.server.model.Port;
import org.apache.qpid.server.model.SystemConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.amqp.core.AcknowledgeMode;
import org.springframework.amqp.core.Declarables;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageBuilder;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.DirectRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.RetryInterceptorBuilder;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.listener.api.RabbitListenerErrorHandler;
import org.springframework.amqp.rabbit.retry.MessageRecoverer;
import org.springframework.amqp.support.converter.Jackson2JsonMessageConverter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.stereotype.Component;

/** Runs against Qpid Broker-J, which speaks RabbitMQ's protocol, on a free loopback port. */
@SuppressWarnings("removal") // Jackson 2's converter is the one that both generations have.
class RabbitTest extends LaterResultChecks {
    @TempDir
    static Path work;

    private SystemLauncher broker;

    @Configuration(proxyBeanMethods = false)
    static class Factories {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        ConnectionFactory connections;

        @Inject
        Tenants.Witness witness;

        @Bean
        Declarables queues() {
            return new Declarables(Stream.of(
                            DESTINATIONS,
                            VALUE_DESTINATIONS,
                            MORE_DESTINATIONS,
                            List.of("retried", "advised", "byHand", "direct", "fatal", "questions", "answers"))
                    .flatMap(List::stream)
                    .map(Queue::new)
                    .toArray(Queue[]::new));
        }

        private SimpleRabbitListenerContainerFactory factory(Advice... chain) {
            var factory = new SimpleRabbitListenerContainerFactory();
            factory.setConnectionFactory(connections);
            factory.setPrefetchCount(2);
            factory.setReceiveTimeout(200L);
            factory.setAdviceChain(chain);
            return factory;
        }

        private MethodInterceptor putTenant() {
            return call -> {
                if (call.getArguments()[1] instanceof Message message) {
                    witness.put(message.getMessageProperties().getHeader(GIVEN));
                }
                return call.proceed();
            };
        }

        private Advice retry(String label) {
            return RetryInterceptorBuilder.stateless()
                    .backOffOptions(1, 1, 2)
                    .recoverer((MessageRecoverer) (message, failure) -> visits.note(label, visit))
                    .build();
        }

        @Bean
        SimpleRabbitListenerContainerFactory rabbitListenerContainerFactory() {
            var factory = factory();
            factory.setErrorHandler(failure -> visits.note("error handler", visit));
            // The broker would otherwise hand both of two parallel messages to one consumer.
            factory.setContainerCustomizer(container -> container.setPrefetchCount(
                    List.of(container.getQueueNames()).contains("parallel") ? 1 : 2));
            return factory;
        }

        @Bean
        SimpleRabbitListenerContainerFactory tenants() {
            var factory = factory(putTenant());
            // With the newer Spring AMQP, this broker delivers a rejected message again even if told not to.
            factory.setAcknowledgeMode(AcknowledgeMode.NONE);
            factory.setErrorHandler(failure -> noteRefusal(visits, failure));
            return factory;
        }

        @Bean
        SimpleRabbitListenerContainerFactory json() {
            var factory = factory(putTenant());
            factory.setMessageConverter(new Jackson2JsonMessageConverter());
            return factory;
        }

        @Bean
        SimpleRabbitListenerContainerFactory batches() {
            var factory = json();
            factory.setBatchListener(true);
            factory.setConsumerBatchEnabled(true);
            factory.setBatchSize(2);
            factory.setReceiveTimeout(2000L);
            return factory;
        }

        @Bean
        SimpleRabbitListenerContainerFactory retrying() {
            return factory(retry("recovered"));
        }

        @Bean
        SimpleRabbitListenerContainerFactory advising() {
            MethodInterceptor prepare = call -> {
                visits.note("advice", visit);
                return call.proceed();
            };
            return factory(prepare, retry("recovered behind advice"));
        }

        @Bean
        SimpleRabbitListenerContainerFactory openingScopes(Injector injector) {
            return factory((MethodInterceptor) call -> {
                try (ServiceScope scope = injector.openScope()) {
                    visits.note("byHand", scope.get(Visit.class));
                    return call.proceed();
                }
            });
        }

        @Bean
        @SuppressWarnings({"deprecation", "removal"}) // Only this spelling of the setter is in both generations.
        SimpleRabbitListenerContainerFactory surviving() {
            var factory = factory();
            // The default ends the JVM.
            factory.setContainerCustomizer(container -> container.setjavaLangErrorHandler(error -> {}));
            return factory;
        }

        @Bean
        DirectRabbitListenerContainerFactory directFactory() {
            var factory = new DirectRabbitListenerContainerFactory();
            factory.setConnectionFactory(connections);
            return factory;
        }

        @Bean
        RabbitListenerErrorHandler listenerErrors() {
            return (raw, channel, message, failure) -> {
                visits.note("listenerErrors", visit);
                return null;
            };
        }
    }

    @Component
    static class RabbitOnly {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @RabbitListener(queues = "retried", containerFactory = "retrying")
        @RabbitListener(queues = "advised", containerFactory = "advising")
        void alwaysFails(String label) {
            visits.note(label, visit);
            throw new IllegalStateException("always");
        }

        @RabbitListener(queues = "byHand", containerFactory = "openingScopes")
        @RabbitListener(queues = "direct", containerFactory = "directFactory")
        void notes(String label) {
            visits.note(label, visit);
        }

        @RabbitListener(queues = "fatal", containerFactory = "surviving")
        void fatal(String label) {
            visits.note(label, visit);
            throw new StackOverflowError();
        }

        @RabbitListener(queues = "batch", containerFactory = "batches")
        void batch(@Inject Visit argument, List<Order> orders) {
            orders.forEach(order -> visits.note("batch", List.of(order, argument.getId() == visit.getId())));
        }

        @SendTo("answers")
        @RabbitListener(queues = "questions")
        String answer(@Inject Visit argument, String question) {
            return question + " " + (argument.getId() == visit.getId());
        }
    }

    @Override
    App start() throws Exception {
        AtomicReference<SystemConfig<?>> system = new AtomicReference<>();
        broker = new SystemLauncher(new SystemLauncherListener.DefaultSystemLauncherListener() {
            @Override
            public void onContainerResolve(SystemConfig<?> config) {
                system.set(config);
            }
        });
        broker.startup(Map.of(
                "type",
                "Memory",
                "initialConfigurationLocation",
                getClass().getResource("/qpid.json").toExternalForm(),
                "startupLoggedToSystemOut",
                false,
                "context",
                Map.of("qpid.work_dir", work.toString())));
        int port =
                system.get().getContainer().getChildByName(Port.class, "AMQP").getBoundPort();
        assertThat(port).isPositive();
        return App.start(
                "rabbit",
                false,
                List.of(
                        Tenants.class,
                        ListenerValueChecks.class,
                        ListenerChecks.class,
                        LaterResultChecks.class,
                        RabbitTest.class),
                "spring.rabbitmq.addresses=127.0.0.1:" + port);
    }

    @Override
    void stopBroker() {
        broker.shutdown();
    }

    @Override
    void send(String destination, String payload, Map<String, String> headers) {
        String type = Set.of("json", "tenantJson", "generic", "batch").contains(destination)
                ? "application/json"
                : "text/plain";
        app.get(RabbitTemplate.class)
                .send(
                        destination,
                        MessageBuilder.withBody(payload.getBytes(StandardCharsets.UTF_8))
                                .setContentType(type)
                                .copyHeaders(Map.copyOf(headers))
                                .build());
    }

    @Test
    void eachRetryStartsAfreshAndTheRecovererSharesTheLastScope() {
        send("retried", "retried");

        Object recovered = visits.one("recovered");
        assertThat(visits.now("retried"))
                .hasSizeGreaterThan(2)
                .doesNotHaveDuplicates()
                .endsWith(recovered);
    }

    @Test
    void retriesKeepWhatEarlierAdvicePrepared() {
        send("advised", "advised");

        Object recovered = visits.one("recovered behind advice");
        assertThat(visits.now("advised")).hasSizeGreaterThan(2).containsOnly(recovered, visits.one("advice"));
    }

    @Test
    void aScopeThatTheApplicationsAdviceOpensIsTheListeners() {
        send("byHand", "byHand");

        assertThat(Set.copyOf(visits.of("byHand", 2))).hasSize(1);
    }

    @Test
    void aScopedListenerIsRegisteredOnce() {
        assertThat(app.get(RabbitListenerEndpointRegistry.class).getListenerContainers())
                .filteredOn(container -> List.of(((AbstractMessageListenerContainer) container).getQueueNames())
                        .contains("scoped"))
                .hasSize(1);
    }

    @Test
    void aDirectContainerHasScopesToo() {
        send("direct", "direct");
        send("direct", "direct");

        assertThat(visits.of("direct", 2)).doesNotHaveDuplicates();
    }

    @Test
    void aBatchListenerTakesInjectParameters() {
        send("batch", "{\"item\":\"tea\"}");
        send("batch", "{\"item\":\"milk\"}");

        assertThat(visits.of("batch", 2))
                .containsExactly(List.of(new Order("tea"), true), List.of(new Order("milk"), true));
    }

    @Test
    void aListenerWithAnInjectParameterStillReplies() {
        send("questions", "same");

        assertThat(app.get(RabbitTemplate.class).receiveAndConvert("answers", 60_000))
                .isEqualTo("same true");
    }

    @Test
    void anErrorEndsTheScopeAlthoughNoErrorHandlerFollows() {
        send("fatal", "fatal");
        Visits.eventually(() -> assertThat(visits.now("fatal")).isNotEmpty().allMatch(visits::isDisposed));
    }
}
