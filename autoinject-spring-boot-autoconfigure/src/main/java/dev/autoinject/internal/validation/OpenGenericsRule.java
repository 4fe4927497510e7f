package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Closing;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Selection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** An open service must be one that can be closed, and a point that closes nothing must not stay empty unnoticed. */
record OpenGenericsRule() implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            ServiceDefinition service = node.bean().service();
            if (service != null
                    && service.kind() == ServiceDefinition.Kind.OPEN
                    && service.exposure().types().stream()
                            .noneMatch(type -> Closing.isDeterminedBy(service.type(), type))) {
                report.accept(
                        node,
                        Finding.invalid(
                                node.location(),
                                "It asks for its type arguments, but none of its types names them all, so nothing can close it.",
                                "add " + node.label() + ".class to its types."));
            }
            for (Dependency dependency : node.dependencies) {
                Finding finding = check(node, dependency);
                if (finding != null) {
                    report.accept(node, finding);
                }
            }
        }
    }

    private static @Nullable Finding check(Node node, Dependency dependency) {
        Selection selection = dependency.selection();
        Finding problem = selection.problem();
        InjectionPoint point = dependency.point().core();
        if (problem == null || selection.refusal() != null) {
            return problem;
        }
        if (selection.outcome() == Selection.Outcome.UNKNOWN || point.site().origin() == Site.Origin.IMPLICIT) {
            return null;
        }
        if (selection.outcome() == Selection.Outcome.NONE && point.required()) {
            // Spring's own error would not mention the open service.
            return node.isChecked() ? null : problem;
        }
        return problem.as(WiringProblem.Severity.WARNING);
    }
}
