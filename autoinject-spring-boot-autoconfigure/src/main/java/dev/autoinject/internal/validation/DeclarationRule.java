package dev.autoinject.internal.validation;

import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Resolution;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;

/** Annotations and bindings must be able to work as written. */
record DeclarationRule(Resolution resolution) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        resolution.catalog().findings().forEach(finding -> report.accept(null, finding));
        for (Node node : graph.nodes()) {
            ServiceDefinition service = node.bean().service();
            if (service == null
                    || (service.kind() != ServiceDefinition.Kind.REPLACED
                            && service.kind() != ServiceDefinition.Kind.VALUE)) {
                checkNode(node, finding -> report.accept(node, finding));
            }
        }
    }

    private void checkNode(Node node, Consumer<Finding> report) {
        if (node.isChecked()) {
            ClassModel model = resolution.models().of(node.bean().type());
            model.findings().forEach(report);
            if (!model.members().isEmpty() && isCreatedBeforeInjection(model.type())) {
                report.accept(Finding.invalid(
                        Names.of(model.members().get(0).member()),
                        "Spring creates this post-processor before anything can inject its members.",
                        "implement BeanFactoryAware, and look the service up when it is needed."));
            }
            // A part may be given by its holder, so its class need not be one that can be created.
            boolean part =
                    node.bean().service() != null && node.bean().service().kind() == ServiceDefinition.Kind.PART;
            Supplier<Finding> problem = model.constructor().problem();
            if (problem != null && !part && resolution.dependencies().isConstructedByLibrary(node.bean())) {
                report.accept(problem.get());
            }
        }
        for (Dependency dependency : node.dependencies) {
            if (dependency.point().site().origin() == Site.Origin.SPRING) {
                continue;
            }
            if (dependency.phase() == Dependency.Phase.CONSTRUCTOR) {
                PointChecks.of(List.of(dependency.point())).forEach(report);
            }
            Finding misfit = Diagnoses.misfitDefault(dependency.point());
            if (misfit != null) {
                report.accept(misfit);
            }
        }
    }

    private static boolean isCreatedBeforeInjection(Class<?> type) {
        return BeanFactoryPostProcessor.class.isAssignableFrom(type)
                || (BeanPostProcessor.class.isAssignableFrom(type) && PriorityOrdered.class.isAssignableFrom(type));
    }
}
