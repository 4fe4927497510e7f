package dev.autoinject.processor;

import dev.autoinject.processor.SourceGraph.Bean;
import dev.autoinject.processor.SourceGraph.Edge;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * Works out how long each bean keeps what it is given. A singleton keeps it for good, and a per-value singleton for as long
 * as its value has instances. A transient keeps it as long as any of those that hold the transient.
 */
final class Keepers {
    /** The singletons and the transients that they hold, by those singletons' {@code per}. */
    private final Map<Optional<TypeElement>, Set<Bean>> lasting = new HashMap<>();

    Keepers(SourceGraph graph) {
        for (Bean bean : graph.beans()) {
            if (bean.isLasting()) {
                Set<Bean> kept = lasting.computeIfAbsent(Optional.ofNullable(bean.per()), key -> new HashSet<>());
                Deque<Bean> pending = new ArrayDeque<>(List.of(bean));
                while (!pending.isEmpty()) {
                    Bean next = pending.pop();
                    if (kept.add(next)) {
                        graph.edgesOf(next).stream()
                                .filter(edge -> edge.isExposed() && edge.to().is("TRANSIENT"))
                                .map(Edge::to)
                                .forEach(pending::add);
                    }
                }
            }
        }
    }

    /** Returns whether a bean is kept beyond a scope by anything but the per-value singletons of {@code valueType}. */
    boolean outlive(Bean bean, @Nullable TypeElement valueType) {
        return lasting.entrySet().stream()
                .anyMatch(kept -> kept.getValue().contains(bean)
                        && (valueType == null || !kept.getKey().equals(Optional.of(valueType))));
    }
}
