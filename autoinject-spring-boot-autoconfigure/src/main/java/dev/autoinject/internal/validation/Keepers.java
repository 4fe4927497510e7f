package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.resolution.Dependency;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out how long each node keeps what it is given. A singleton keeps it for good, and a per-value singleton for as long
 * as its value has instances. A transient keeps it as long as any of those that hold the transient.
 */
final class Keepers {
    /** Stands for a keeper that belongs to no value. */
    private static final Class<?> FOR_GOOD = void.class;

    /** The transients that lasting nodes hold, directly or through other transients, by those nodes' value type. */
    private final Map<Class<?>, Set<Node>> captives = new HashMap<>();

    Keepers(Collection<Node> nodes) {
        for (Node node : nodes) {
            for (Node.Edge edge : node.edges) {
                if (node.holdsForGood(edge) && edge.target().is(Lifetime.TRANSIENT)) {
                    captives.computeIfAbsent(keeperOf(node, edge.dependency()), key -> new LinkedHashSet<>())
                            .add(edge.target());
                }
            }
        }
        captives.values()
                .forEach(held -> held.addAll(Paths.from(
                                held,
                                (node, edge) -> edge.dependency().isHeld()
                                        && edge.target().is(Lifetime.TRANSIENT))
                        .keySet()));
    }

    /** Returns whether a dependency is kept beyond a scope by anything but the per-value singletons of {@code valueType}. */
    boolean outlive(Node node, Dependency dependency, @Nullable Class<?> valueType) {
        if (node.holdsForGood(dependency)) {
            return keeperOf(node, dependency) != valueType;
        }
        return dependency.isHeld()
                && captives.entrySet().stream()
                        .anyMatch(held ->
                                held.getKey() != valueType && held.getValue().contains(node));
    }

    private static Class<?> keeperOf(Node node, Dependency dependency) {
        Class<?> per = node.per();
        return per == null || dependency.phase() == Dependency.Phase.STATIC ? FOR_GOOD : per;
    }
}
