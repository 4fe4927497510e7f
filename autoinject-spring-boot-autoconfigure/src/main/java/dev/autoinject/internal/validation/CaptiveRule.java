package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A singleton that holds a transient makes it a singleton in all but name. */
record CaptiveRule() implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            ServiceDefinition holder = node.bean().service();
            if (holder != null && holder.kind().isTestDouble()) {
                continue;
            }
            for (Node.Edge edge : node.edges) {
                ServiceDefinition held = edge.target().bean().service();
                if (held != null
                        && held.lifetime() == Lifetime.TRANSIENT
                        && node.holdsForGood(edge)
                        && (held.kind().isBean() || held.kind() == ServiceDefinition.Kind.DEFAULT)) {
                    InjectionPoint point = edge.dependency().point();
                    report.accept(
                            node,
                            Finding.error(
                                            WiringProblem.Code.CAPTIVE_TRANSIENT,
                                            point.site().location(),
                                            node.label() + " outlives every scope, so it keeps one "
                                                    + edge.target().label() + " for good although that is TRANSIENT.",
                                            "inject ObjectProvider<" + Names.simple(point.wanted())
                                                    + "> for a new one per use, or make "
                                                    + edge.target().label() + " SCOPED or SINGLETON.")
                                    .as(WiringProblem.Severity.WARNING));
                }
            }
        }
    }
}
