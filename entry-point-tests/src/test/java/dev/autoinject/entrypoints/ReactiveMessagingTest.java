package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Visits;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.core.codec.StringDecoder;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.DestinationPatternsMessageCondition;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.handler.annotation.reactive.MessageMappingMessageHandler;
import org.springframework.messaging.handler.invocation.reactive.HandlerMethodReturnValueHandler;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Mono;

/** The dispatcher that RSocket's extends. */
class ReactiveMessagingTest extends EntryPointChecks {
    @Configuration(proxyBeanMethods = false)
    static class Dispatcher {
        @Bean
        MessageMappingMessageHandler dispatcher() {
            MessageMappingMessageHandler dispatcher = new MessageMappingMessageHandler();
            dispatcher.setDecoders(List.of(StringDecoder.allMimeTypes()));
            dispatcher.getReturnValueHandlerConfigurer().addCustomHandler(new HandlerMethodReturnValueHandler() {
                @Override
                public boolean supportsReturnType(MethodParameter type) {
                    return true;
                }

                @Override
                public Mono<Void> handleReturnValue(Object value, MethodParameter type, Message<?> message) {
                    return Mono.empty();
                }
            });
            return dispatcher;
        }
    }

    @Controller
    static class Orders {
        @MessageMapping("order")
        void on(@Inject Visits visits, String item) {
            visits.note("item", item);
        }
    }

    @Override
    App start() {
        return App.start("", false, List.of(ReactiveMessagingTest.class));
    }

    @Test
    void anInjectParameterIsNotDecodedFromThePayload() {
        MessageMappingMessageHandler dispatcher = app.get(MessageMappingMessageHandler.class);
        dispatcher
                .handleMessage(MessageBuilder.withPayload(
                                DefaultDataBufferFactory.sharedInstance.wrap("tea".getBytes(StandardCharsets.UTF_8)))
                        .setHeader(
                                DestinationPatternsMessageCondition.LOOKUP_DESTINATION_HEADER,
                                dispatcher.getRouteMatcher().parseRoute("order"))
                        .build())
                .block();

        assertThat(visits.one("item")).isEqualTo("tea");
    }
}
