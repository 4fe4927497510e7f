package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.SmartLifecycle;

/** A service's lifetime must allow the start-up callbacks that it asks for. Scoped is the default, and allows none. */
final class LifetimeRule implements Rule {
    /** By name, since the servlet API is optional. */
    private static final Set<String> STARTED_BY_SERVER =
            Set.of("jakarta.servlet.Filter", "jakarta.servlet.Servlet", "jakarta.servlet.ServletContextListener");

    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            ServiceDefinition service = node.bean().service();
            if (service != null
                    && service.kind() == ServiceDefinition.Kind.DECLARED
                    && service.declaredLifetime() != Lifetime.SINGLETON) {
                causes(service)
                        .findFirst()
                        .ifPresent(cause -> report.accept(
                                node,
                                Finding.invalid(
                                        service.type().getName(),
                                        cause,
                                        Wording.MAKE_SINGLETON + "; it can still inject scoped services.")));
            }
        }
    }

    private static Stream<String> causes(ServiceDefinition service) {
        // Spring's own classes, such as its executors, have these callbacks and are also meant to work without them.
        Stream<String> neverCalled = Hierarchy.of(service.type()).stream()
                .filter(type -> !type.getName().startsWith("org.springframework."))
                .flatMap(type -> Stream.of(type.getInterfaces()))
                .filter(type -> type == SmartLifecycle.class || type == SmartInitializingSingleton.class)
                .map(type -> "Spring calls a " + type.getSimpleName() + " only if it is a singleton.");
        Stream<String> outsideScopes = Hierarchy.supertypes(service.type()).stream()
                .filter(type -> service.lifetime() == Lifetime.SCOPED && STARTED_BY_SERVER.contains(type.getName()))
                .map(type -> "The server starts a " + type.getSimpleName() + " once, when no scope is open.");
        return Stream.concat(neverCalled, outsideScopes);
    }
}
