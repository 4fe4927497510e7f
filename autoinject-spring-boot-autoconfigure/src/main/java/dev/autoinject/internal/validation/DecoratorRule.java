package dev.autoinject.internal.validation;

import dev.autoinject.ImplementedBy;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Resolution;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A decorator must have something to wrap, and the wrapped service must keep its other types. */
record DecoratorRule(Resolution resolution) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        Catalog catalog = resolution.catalog();
        for (Decorator decorator : catalog.decorators()) {
            boolean used = decorator.decorated().isAnnotationPresent(ImplementedBy.class)
                    // The form that it wraps may be closed later, by a look-up or by generated code.
                    || catalog.opensOf(decorator.decorated()).stream()
                            .anyMatch(open -> open.exposure().types().contains(decorator.decorated()))
                    || catalog.services().stream()
                            .anyMatch(service -> decorator.wraps(service)
                                    || (service.kind().isTestDouble()
                                            && service.exposure().types().contains(decorator.decorated())));
            if (!used) {
                String type = Names.simple(decorator.decorated());
                report.accept(
                        null,
                        Finding.error(
                                        WiringProblem.Code.MISSING_SERVICE,
                                        decorator.layer().type().getName(),
                                        "This decorator has nothing to wrap: no service is exposed as "
                                                + Names.simple(decorator.inner().type()) + ".",
                                        "put @Service(types = " + type
                                                + ".class) on an implementation, bind one in a ServiceModule, or remove the decorator.")
                                .with(resolution.resolver().assignableTo(decorator.decorated()).stream()
                                        .map(other -> "Near miss: "
                                                + other.type().getName() + " is no service exposed as that.")
                                        .toList()));
            }
        }
        for (ServiceDefinition service : catalog.services()) {
            Wording.Obstacle obstacle = catalog.decoratorsOf(service).isEmpty()
                    ? null
                    : resolution.diagnoses().obstacleTo(service, Object.class);
            if (obstacle != null) {
                report.accept(
                        null,
                        Finding.error(
                                WiringProblem.Code.UNPROXYABLE,
                                service.type().getName(),
                                "It is decorated and also exposed as a class, which needs a proxy, but "
                                        + obstacle.reason() + ".",
                                obstacle.remedy() + (obstacle.ofClass() ? ", or expose it by interfaces only." : ".")));
            }
        }
    }
}
