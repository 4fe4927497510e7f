package dev.autoinject.internal.container;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.spring.ShutdownOrder;
import dev.autoinject.internal.validation.Graph;
import dev.autoinject.internal.validation.Node;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Takes the first turn when the context destroys its singletons, and from there has them destroyed in order. */
final class ShutdownTrigger {
    private final AtomicInteger turns = new AtomicInteger();
    private final AtomicBoolean begun = new AtomicBoolean();
    private final Resolution resolution;
    private final ScopeManager scopes;

    ShutdownTrigger(Resolution resolution, ScopeManager scopes) {
        this.resolution = resolution;
        this.scopes = scopes;
    }

    /** Spring destroys first what was registered last, so this is repeated if beans may have been created since. */
    void goFirst() {
        resolution.beanFactory().registerDisposableBean("autoInjectShutdown" + turns.incrementAndGet(), this::run);
    }

    boolean isExpected() {
        return turns.get() > 0;
    }

    /** Stops start-up if the singletons could not be destroyed in order. */
    void verify() {
        Reliance.SHUTDOWN_ORDER.requireIf(() -> !shortLivedAmong(nodes()).isEmpty());
    }

    private Collection<Node> nodes() {
        return Graph.of(resolution, CandidateResolver.Knowledge.DEFINITIONS).nodes();
    }

    private static Set<String> shortLivedAmong(Collection<Node> nodes) {
        return nodes.stream()
                .map(Node::bean)
                .filter(bean -> bean.is(Lifetime.SCOPED) || bean.is(Lifetime.TRANSIENT))
                .map(Candidate::name)
                .collect(Collectors.toSet());
    }

    private void run() {
        if (!begun.compareAndSet(false, true)) {
            return;
        }
        Collection<Node> nodes = nodes();
        Set<String> shortLived = shortLivedAmong(nodes);
        if (shortLived.isEmpty()) {
            return;
        }
        ShutdownOrder order = new ShutdownOrder(resolution.beanFactory(), scopes, shortLived);
        for (Node node : nodes) {
            node.edges()
                    .forEach(edge ->
                            order.add(node.bean().name(), edge.target().bean().name()));
        }
        order.destroyAllBut(Container.NAME);
    }
}
