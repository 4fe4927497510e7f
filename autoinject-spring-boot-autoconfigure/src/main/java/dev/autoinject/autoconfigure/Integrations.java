package dev.autoinject.autoconfigure;

import dev.autoinject.internal.integration.springdoc.SpringdocConfiguration;
import java.util.List;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/**
 * Imports the integrations whose libraries are present. The class conditions are here, and not on the configurations,
 * so that start-up neither loads nor parses the others. For the same reason the configurations are not marked
 * {@code @Configuration}: a component scan must not find them.
 */
record Integrations(ClassLoader loader) implements ImportSelector {
    private static final String SPRING = "org.springframework.";
    private static final String SERVLET = "jakarta.servlet.Filter";

    private static final List<Integration> ALL = List.of(
            integration("servlet.MvcConfiguration", SERVLET, SPRING + "web.servlet.DispatcherServlet"),
            integration("servlet.ServletConfiguration", SERVLET),
            integration("reactive.ReactiveConfiguration", SPRING + "web.reactive.DispatcherHandler"),
            integration(
                    "graphql.GraphQlConfiguration",
                    "graphql.schema.DataFetchingEnvironment",
                    SPRING + "graphql.data.method.annotation.support.AnnotatedControllerDetectionSupport"),
            integration("grpc.GrpcConfiguration", "io.grpc.ServerInterceptor"),
            integration(
                    "messaging.MessagingConfiguration",
                    SPRING + "messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler"),
            integration("messaging.kafka.KafkaConfiguration", SPRING + "kafka.annotation.KafkaListenerConfigurer"),
            integration(
                    "messaging.jms.JmsConfiguration",
                    "jakarta.jms.Message",
                    SPRING + "jms.annotation.JmsListenerConfigurer"),
            integration(
                    "messaging.rabbit.RabbitConfiguration", SPRING + "amqp.rabbit.annotation.RabbitListenerConfigurer"),
            integration("quartz.QuartzConfiguration", "org.quartz.Scheduler"),
            integration("springdoc.SpringdocConfiguration", SpringdocConfiguration.SETTINGS),
            integration(
                    "websocket.WebSocketConfiguration",
                    SPRING + "web.socket.WebSocketHandler",
                    SERVLET,
                    SPRING + "web.servlet.handler.SimpleUrlHandlerMapping"));

    private record Integration(String configuration, List<String> neededClasses) {}

    private static Integration integration(String configuration, String... neededClasses) {
        return new Integration("dev.autoinject.internal.integration." + configuration, List.of(neededClasses));
    }

    @Override
    public String[] selectImports(AnnotationMetadata importing) {
        return ALL.stream()
                .filter(each -> each.neededClasses().stream().allMatch(name -> ClassUtils.isPresent(name, loader)))
                .map(Integration::configuration)
                .toArray(String[]::new);
    }
}
