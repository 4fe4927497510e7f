package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ProxyModel;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Resolution;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;

/** Whatever outlives a scope gets a proxy, so one must be possible. */
record ProxyRule(Resolution resolution) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            for (Node.Edge edge : node.edges) {
                ServiceDefinition target = edge.target().bean().service();
                if (target != null
                        && target.lifetime() == Lifetime.SCOPED
                        && graph.outlivesValue(node, edge.dependency(), target.per())) {
                    InjectionPoint point = edge.dependency().point();
                    Wording.Obstacle obstacle = resolution
                            .diagnoses()
                            .obstacleTo(target, point.element().toClass());
                    if (obstacle != null) {
                        report.accept(
                                node,
                                Wording.unproxyable(
                                        point.site().location(), edge.target().label(), obstacle));
                    }
                }
            }
            checkCalledBySpring(node, report);
        }
    }

    /** Spring keeps the object whose listener, scheduled or runner methods it calls. */
    private void checkCalledBySpring(Node node, BiConsumer<@Nullable Node, Finding> report) {
        ServiceDefinition service = node.bean().service();
        if (service == null
                || !node.isChecked()
                || !service.kind().isBean()
                || service.lifetime() == Lifetime.SINGLETON) {
            return;
        }
        ProxyModel model = resolution.models().proxyOf(service.type());
        Wording.Obstacle obstacle = model.obstacle();
        if (obstacle == null) {
            return;
        }
        List<Method> triggered = service.lifetime() == Lifetime.SCOPED ? model.triggered() : model.registered();
        boolean runner = ScopeNeed.isRunner(service.type());
        boolean callback = service.lifetime() == Lifetime.TRANSIENT
                ? runner
                : !service.exposure().isByInterfaces()
                        && (runner || ApplicationListener.class.isAssignableFrom(service.type()));
        if (!triggered.isEmpty() || callback) {
            report.accept(
                    node,
                    Finding.error(
                            WiringProblem.Code.UNPROXYABLE,
                            triggered.isEmpty() ? node.location() : Names.of(triggered.get(0)),
                            "Spring calls this through a proxy of " + node.label() + ", but " + obstacle.reason() + ".",
                            obstacle.remedy() + "."));
        }
    }
}
