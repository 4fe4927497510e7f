package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Socket;
import dev.autoinject.entrypoints.support.Visits;
import dev.autoinject.internal.container.Container;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.TriggerBuilder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.jms.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/** An application that only has AutoInject on its class path gets no scopes, until it has one {@code @Inject}. */
class UnusedLibraryTest {
    @EnableWebSocket
    @Configuration(proxyBeanMethods = false)
    static class Plain implements WebSocketConfigurer {
        @Autowired
        ApplicationContext context;

        @JmsListener(id = "plain", destination = "plain")
        void on(String payload) {
            noteScope(context);
        }

        @Override
        public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
            registry.addHandler(
                    new TextWebSocketHandler() {
                        @Override
                        protected void handleTextMessage(WebSocketSession session, TextMessage message) {
                            noteScope(context);
                        }
                    },
                    "/plain");
        }
    }

    public static class PlainJob implements Job {
        @Autowired
        ApplicationContext context;

        @Override
        public void execute(JobExecutionContext execution) {
            noteScope(context);
        }
    }

    static class OneParameter {
        @JmsListener(destination = "parameter")
        void on(@Inject Visits visits, String payload) {
            visits.note("payload", payload);
        }
    }

    private static void noteScope(ApplicationContext context) {
        context.getBean(Visits.class)
                .note("in a scope", context.getBean(Container.class).scopes().current() != null);
    }

    @Test
    void handlersAreLeftAsTheyAre() throws SchedulerException {
        try (App app = App.startOnly(
                        "jms,quartz", true, List.of(Visits.class, Plain.class), "spring.artemis.mode=embedded");
                Socket socket = new Socket(app, "/plain")) {
            socket.send("any");
            app.get(JmsTemplate.class).convertAndSend("plain", "any");
            app.get(Scheduler.class)
                    .scheduleJob(
                            JobBuilder.newJob(PlainJob.class).build(),
                            TriggerBuilder.newTrigger().build());

            assertThat(app.visits().of("in a scope", 3)).containsOnly(false);
            var container = (AbstractMessageListenerContainer)
                    app.get(JmsListenerEndpointRegistry.class).getListenerContainer("plain");
            assertThat(container.getMessageListener()).isExactlyInstanceOf(MessagingMessageListenerAdapter.class);
        }
    }

    @Test
    void anInjectParameterIsUseEnough() {
        try (App app = App.startOnly(
                "jms", false, List.of(Visits.class, OneParameter.class), "spring.artemis.mode=embedded")) {
            app.get(JmsTemplate.class).convertAndSend("parameter", "text");

            assertThat(app.visits().one("payload")).isEqualTo("text");
        }
    }
}
