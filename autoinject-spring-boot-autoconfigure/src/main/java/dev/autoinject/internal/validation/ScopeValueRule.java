package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Selection;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Nothing that may outlive a scope takes a scope value directly, since it would keep its first user's. */
final class ScopeValueRule implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            for (Dependency dependency : node.dependencies) {
                Finding finding = dependency.selection().outcome() == Selection.Outcome.SCOPE_VALUE
                        ? check(graph, node, dependency)
                        : null;
                if (finding != null) {
                    report.accept(node, finding);
                }
            }
        }
    }

    private static @Nullable Finding check(Graph graph, Node node, Dependency dependency) {
        InjectionPoint point = dependency.point();
        Finding invalid = PointChecks.checkValue(point);
        if (invalid != null) {
            return invalid;
        }
        Class<?> valueType = Objects.requireNonNull(point.valueType());
        boolean prototype = dependency.isHeld() && node.bean().service() == null;
        boolean captive = graph.outlivesValue(node, dependency, valueType);
        if (!captive && !prototype) {
            return null;
        }
        Finding finding = ValueWording.captive(point.site().location(), Names.simple(valueType), why(node, dependency));
        // A caller of getBean may pass a prototype's constructor the value itself.
        return captive || dependency.phase() != Dependency.Phase.CONSTRUCTOR
                ? finding
                : finding.as(WiringProblem.Severity.WARNING);
    }

    private static String why(Node node, Dependency dependency) {
        ServiceDefinition service = node.bean().service();
        if (dependency.phase() == Dependency.Phase.STATIC) {
            return ValueWording.KEPT_BY_STATIC;
        }
        if (service != null && service.kind() == ServiceDefinition.Kind.SPIED) {
            return "a test's spy of " + node.label() + " is one instance for all scopes";
        }
        if (service != null && service.per() != null) {
            return ValueWording.keptByPerValue(node.label(), Names.simple(service.per()));
        }
        if (node.isLasting()) {
            return ValueWording.keptBySingleton(node.label());
        }
        return service == null
                ? "a prototype may be kept beyond the scope that it is made in"
                : ValueWording.keptByTransient(node.label());
    }
}
