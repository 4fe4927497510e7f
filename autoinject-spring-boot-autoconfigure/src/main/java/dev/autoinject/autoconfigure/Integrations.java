package dev.autoinject.autoconfigure;

import java.util.ArrayList;
import java.util.List;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/**
 * Imports the integrations whose library is present. Each has its own, finer conditions; this only spares start-up the
 * loading and parsing of the others.
 */
record Integrations(ClassLoader loader) implements ImportSelector {
    private static final String PACKAGE = "dev.autoinject.internal.integration.";

    /** Each configuration, with a class of its library. */
    private static final String[][] ALL = {
        {"servlet.ServletConfiguration", "jakarta.servlet.Filter"},
        {"reactive.ReactiveConfiguration", "org.springframework.web.reactive.DispatcherHandler"},
        {"graphql.GraphQlConfiguration", "graphql.schema.DataFetchingEnvironment"},
        {"grpc.GrpcConfiguration", "io.grpc.ServerInterceptor"},
        {"messaging.MessagingConfiguration", "org.springframework.messaging.Message"},
        {"messaging.kafka.KafkaConfiguration", "org.springframework.kafka.annotation.KafkaListenerConfigurer"},
        {"messaging.jms.JmsConfiguration", "jakarta.jms.Message"},
        {"messaging.rabbit.RabbitConfiguration", "org.springframework.amqp.rabbit.annotation.RabbitListenerConfigurer"},
        {"quartz.QuartzConfiguration", "org.quartz.Scheduler"},
        {"springdoc.SpringdocConfiguration", "org.springdoc.core.utils.SpringDocUtils"},
        {"websocket.WebSocketConfiguration", "org.springframework.web.socket.WebSocketHandler"}
    };

    @Override
    public String[] selectImports(AnnotationMetadata importing) {
        List<String> present = new ArrayList<>();
        for (String[] integration : ALL) {
            if (ClassUtils.isPresent(integration[1], loader)) {
                present.add(PACKAGE + integration[0]);
            }
        }
        return present.toArray(new String[0]);
    }
}
