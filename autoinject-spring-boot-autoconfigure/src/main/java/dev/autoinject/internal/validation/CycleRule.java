package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Dependency;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** No service may need itself in order to be created. */
record CycleRule(boolean circularSingletonsAllowed) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        // From a singleton on, even a transient gets proxies. So no cycle holds both a singleton and a scoped service.
        new Search(this::blocksOutsideScopes, Node::isChecked, report).run(graph);
        new Search(
                        (node, edge) -> blocksAmong(null, edge),
                        node -> node.is(Lifetime.SCOPED) && node.per() == null,
                        report)
                .run(graph);
        // A per-value singleton gets proxies too, except of those with the same value.
        graph.nodes().stream()
                .<Class<?>>map(Node::per)
                .filter(Objects::nonNull)
                .distinct()
                .forEach(per -> new Search((node, edge) -> blocksAmong(per, edge), node -> node.per() == per, report)
                        .run(graph));
    }

    /** Spring can hand out a singleton early once it is constructed, if the application allows that. */
    private boolean blocksOutsideScopes(Node node, Node.Edge edge) {
        boolean earlyReference = circularSingletonsAllowed
                && node.isLasting()
                && edge.dependency().phase() == Dependency.Phase.MEMBER;
        return edge.dependency().isEager() && !edge.target().is(Lifetime.SCOPED) && !earlyReference;
    }

    /** Returns whether an edge creates its target among the scoped services, or among the singletons of one value type. */
    private static boolean blocksAmong(@Nullable Class<?> per, Node.Edge edge) {
        Node target = edge.target();
        return edge.dependency().isEager()
                && edge.dependency().phase() != Dependency.Phase.STATIC
                && ((target.is(Lifetime.SCOPED) && target.per() == per) || target.is(Lifetime.TRANSIENT));
    }

    private record Search(
            BiPredicate<Node, Node.Edge> blocks, Predicate<Node> starts, BiConsumer<@Nullable Node, Finding> report) {
        void run(Graph graph) {
            for (Set<Node> component : Components.of(graph.nodes(), blocks)) {
                Set<Node> drawn = new HashSet<>();
                int budget = Report.MAX_SHOWN;
                // One knot can hold several cycles. Each node is drawn in one, up to as many as a report shows.
                for (Node node : component) {
                    if (starts.test(node) && !drawn.contains(node) && budget-- > 0) {
                        drawCycleThrough(node, component, drawn);
                    }
                }
            }
        }

        private void drawCycleThrough(Node start, Set<Node> component, Set<Node> drawn) {
            Map<Node, Node> before = Paths.from(
                    Set.of(start), (node, edge) -> component.contains(edge.target()) && blocks.test(node, edge));
            Stream.concat(Stream.of(start), before.keySet().stream())
                    .filter(node -> edgeBetween(node, start).isPresent())
                    .findFirst()
                    .ifPresent(last -> {
                        List<Node> cycle = Paths.to(last, before);
                        drawn.addAll(cycle);
                        cycle.add(start);
                        List<String> links = IntStream.range(0, cycle.size() - 1)
                                .mapToObj(i -> edgeBetween(cycle.get(i), cycle.get(i + 1))
                                        .orElseThrow())
                                .map(edge -> "Through: "
                                        + edge.dependency().point().site().location())
                                .toList();
                        report.accept(
                                start,
                                Wording.cycle(start.location(), Paths.labels(cycle))
                                        .with(links));
                    });
        }

        private Optional<Node.Edge> edgeBetween(Node from, Node to) {
            return from.edges.stream()
                    .filter(edge -> edge.target().equals(to) && blocks.test(from, edge))
                    .findFirst();
        }
    }
}
