package dev.autoinject.internal.validation;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/** Shortest paths through the graph. Nothing here recurses, so depth is no danger. */
final class Paths {
    private Paths() {}

    /** Returns, for each node reached from the starts along admitted edges, the node before it on a shortest path. */
    static Map<Node, Node> from(Set<Node> starts, BiPredicate<Node, Node.Edge> admitted) {
        Map<Node, Node> before = new LinkedHashMap<>();
        Deque<Node> queue = new ArrayDeque<>(starts);
        while (!queue.isEmpty()) {
            Node node = queue.poll();
            for (Node.Edge edge : node.edges) {
                if (!starts.contains(edge.target())
                        && !before.containsKey(edge.target())
                        && admitted.test(node, edge)) {
                    before.put(edge.target(), node);
                    queue.add(edge.target());
                }
            }
        }
        return before;
    }

    /** Returns the path that ends in a node, first step first. */
    static List<Node> to(Node node, Map<Node, Node> before) {
        Deque<Node> path = new ArrayDeque<>();
        for (Node step = node; step != null; step = before.get(step)) {
            path.push(step);
        }
        return new ArrayList<>(path);
    }

    /** Returns the nodes' labels. A message shows only a long path's ends, so each is worked out when asked for. */
    static List<String> labels(List<Node> path) {
        return new AbstractList<>() {
            @Override
            public String get(int index) {
                return path.get(index).label();
            }

            @Override
            public int size() {
                return path.size();
            }
        };
    }
}
