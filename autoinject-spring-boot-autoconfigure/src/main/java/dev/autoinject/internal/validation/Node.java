package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Dependency;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A bean or service in the graph. Nodes are compared by identity. */
public final class Node {
    private final Candidate bean;
    private final boolean checked;
    private final boolean lasting;
    final List<Dependency> dependencies = new ArrayList<>();
    final List<Edge> edges = new ArrayList<>();

    /**
     * A dependency on one node.
     *
     * @param dependency the injection point and what serves it
     * @param target one of the nodes that it gets
     */
    public record Edge(Dependency dependency, Node target) {}

    Node(Candidate bean, boolean checked, boolean lasting) {
        this.bean = bean;
        this.checked = checked;
        this.lasting = lasting;
    }

    public Candidate bean() {
        return bean;
    }

    /** Returns whether it is a service or has {@code @Inject} members; other beans are Spring's to check. */
    public boolean isChecked() {
        return checked;
    }

    /** Returns whether it outlives every scope. */
    public boolean isLasting() {
        return lasting;
    }

    public List<Edge> edges() {
        return Collections.unmodifiableList(edges);
    }

    public String label() {
        return bean.service() != null ? bean.service().label() : Names.simple(bean.type());
    }

    /** Returns the value type of a per-value singleton. */
    public @Nullable Class<?> per() {
        return bean.service() == null ? null : bean.service().per();
    }

    boolean is(Lifetime lifetime) {
        return bean.is(lifetime);
    }

    String location() {
        return ClassUtils.getUserClass(bean.type()).getName();
    }

    /** Returns whether it holds a target of this edge beyond the scope that it is created in. */
    public boolean holdsForGood(Edge edge) {
        return holdsForGood(edge.dependency());
    }

    boolean holdsForGood(Dependency dependency) {
        return dependency.isHeld() && (lasting || dependency.phase() == Dependency.Phase.STATIC);
    }

    /** Returns whether following this edge creates its target on the spot, rather than a proxy. */
    boolean creates(Edge edge) {
        boolean real = (is(Lifetime.SCOPED) || is(Lifetime.TRANSIENT))
                && edge.dependency().phase() != Dependency.Phase.STATIC;
        boolean sameSet = per() == null || per() == edge.target().per();
        return edge.dependency().isEager()
                && ((real && sameSet) || !edge.target().is(Lifetime.SCOPED));
    }
}
