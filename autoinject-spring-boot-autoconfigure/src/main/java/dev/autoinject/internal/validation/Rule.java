package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** One check of the graph. */
interface Rule {
    /** Reports each finding with the node that it belongs to, if any. */
    void check(Graph graph, BiConsumer<@Nullable Node, Finding> report);

    /** A check of the class of each scoped or transient service, which nothing may reflect on until its first use. */
    interface OfShortLived extends Rule {
        void check(Node node, ServiceDefinition service, Consumer<Finding> report);

        @Override
        default void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
            for (Node node : graph.nodes()) {
                ServiceDefinition service = node.bean().service();
                if (service != null && service.lifetime() != Lifetime.SINGLETON && node.isChecked()) {
                    unlessUnreadable(service.type(), () -> check(node, service, each -> report.accept(node, each)));
                }
            }
        }
    }

    /** Runs a check that reflects on a class. One that names absent classes must not stop start-up for a warning. */
    static void unlessUnreadable(Class<?> type, Runnable check) {
        try {
            check.run();
        } catch (IllegalStateException | TypeNotPresentException | LinkageError unreadable) {
            LogFactory.getLog(Rule.class).debug("Cannot check " + type.getName(), unreadable);
        }
    }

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
