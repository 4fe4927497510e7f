package dev.autoinject.internal.validation;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One check of the graph. */
interface Rule {
    /** Reports each finding with the node that it belongs to, if any. */
    void check(Graph graph, BiConsumer<@Nullable Node, Finding> report);

    /** A check of each injection point on its own. */
    interface OfPoints extends Rule {
        @Nullable
        Finding check(Node node, Dependency dependency);

        @Override
        default void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
            for (Node node : graph.nodes()) {
                for (Dependency dependency : node.dependencies) {
                    Finding finding = check(node, dependency);
                    if (finding != null) {
                        report.accept(node, finding);
                    }
                }
            }
        }
    }
}
