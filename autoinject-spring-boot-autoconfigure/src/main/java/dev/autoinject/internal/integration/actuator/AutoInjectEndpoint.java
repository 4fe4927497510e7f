package dev.autoinject.internal.integration.actuator;

import dev.autoinject.internal.container.Container;
import java.util.Locale;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Shows the services and how they are wired. */
@Endpoint(id = "autoinject")
public class AutoInjectEndpoint {
    private final Container container;

    public AutoInjectEndpoint(Container container) {
        this.container = container;
    }

    /** Returns the graph as data. */
    @ReadOperation
    public GraphView graph() {
        return GraphView.of(container);
    }

    /** Returns the graph as {@code mermaid} or {@code dot} text. */
    @ReadOperation(produces = "text/plain;charset=UTF-8")
    public String picture(@org.springframework.boot.actuate.endpoint.annotation.Selector String format) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "mermaid" -> new Picture(graph()).toMermaid();
            case "dot" -> new Picture(graph()).toDot();
            default ->
                throw new InvalidEndpointRequestException(
                        "Unknown format; use mermaid or dot", "Unknown format; use mermaid or dot");
        };
    }
}
