package dev.autoinject.internal.validation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/** Tarjan's strongly connected components, with a stack of its own in place of recursion. */
final class Components {
    private final BiPredicate<Node, Node.Edge> admitted;
    private final Map<Node, Visit> visits = new HashMap<>();
    private final Deque<Visit> open = new ArrayDeque<>();
    private final List<Set<Node>> components = new ArrayList<>();

    private static final class Visit {
        final Node node;
        final int index;
        int lowest;
        int nextEdge;
        boolean assigned;

        Visit(Node node, int index) {
            this.node = node;
            this.index = index;
            this.lowest = index;
        }
    }

    private Components(BiPredicate<Node, Node.Edge> admitted) {
        this.admitted = admitted;
    }

    /** Returns the components, each after all those that it depends on. */
    static List<Set<Node>> of(Collection<Node> nodes, BiPredicate<Node, Node.Edge> admitted) {
        Components search = new Components(admitted);
        for (Node node : nodes) {
            if (!search.visits.containsKey(node)) {
                search.explore(node);
            }
        }
        return search.components;
    }

    private void explore(Node root) {
        Deque<Visit> path = new ArrayDeque<>(List.of(begin(root)));
        while (!path.isEmpty()) {
            Visit visit = path.element();
            if (visit.nextEdge < visit.node.edges.size()) {
                Node.Edge edge = visit.node.edges.get(visit.nextEdge++);
                if (admitted.test(visit.node, edge)) {
                    Visit next = visits.get(edge.target());
                    if (next == null) {
                        path.push(begin(edge.target()));
                    } else if (!next.assigned) {
                        visit.lowest = Math.min(visit.lowest, next.index);
                    }
                }
            } else {
                path.pop();
                if (visit.lowest == visit.index) {
                    close(visit);
                } else {
                    path.element().lowest = Math.min(path.element().lowest, visit.lowest);
                }
            }
        }
    }

    private Visit begin(Node node) {
        Visit visit = new Visit(node, visits.size());
        visits.put(node, visit);
        open.push(visit);
        return visit;
    }

    private void close(Visit root) {
        Deque<Node> members = new ArrayDeque<>();
        while (!root.assigned) {
            Visit visit = open.pop();
            visit.assigned = true;
            members.push(visit.node);
        }
        components.add(members.size() == 1 ? Set.of(root.node) : new LinkedHashSet<>(members));
    }
}
