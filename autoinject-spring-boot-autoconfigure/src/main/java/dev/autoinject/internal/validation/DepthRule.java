package dev.autoinject.internal.validation;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Diagnoses;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Creation is recursive, in Spring as here, so a chain must be short enough for a thread's stack. */
record DepthRule() implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        Map<Node, Integer> depths = new HashMap<>();
        for (Set<Node> component : Components.of(graph.nodes(), Node::creates)) {
            int below = 0;
            for (Node node : component) {
                for (Node.Edge edge : node.edges) {
                    below = Math.max(below, node.creates(edge) ? depths.getOrDefault(edge.target(), 0) : 0);
                }
            }
            int depth = below + 1;
            component.forEach(node -> depths.put(node, depth));
            // Only the node at which a chain first gets too long is reported, not all those above it.
            if (depth == Diagnoses.MAX_DEPTH + 1) {
                Node node = component.iterator().next();
                report.accept(node, Diagnoses.tooDeep(node.location()));
            }
        }
    }
}
