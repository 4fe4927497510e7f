package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem.Code;
import dev.autoinject.WiringProblem.Severity;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Demands;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.LooseBeans;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/**
 * A required point must have a service: one that exists, is exposed as its type and is visible to its class. And a
 * service that lists no {@code types} was probably meant for the collections and optional points of its interfaces.
 *
 * @param diagnoses the explanations
 * @param loose the beans that keep points undecided, if those points are to be reported now
 */
record UnresolvedRule(Diagnoses diagnoses, @Nullable LooseBeans loose) implements Rule {
    private record Gap(Node node, Dependency dependency, List<Candidate> leftOut) {}

    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        List<Gap> gaps = new ArrayList<>();
        for (Node node : graph.nodes()) {
            for (Dependency dependency : node.dependencies) {
                Outcome outcome = dependency.selection().outcome();
                boolean empty = outcome == Outcome.NONE || !doubts(dependency).isEmpty();
                List<Candidate> leftOut = leftOut(node, dependency, empty);
                if (!leftOut.isEmpty() || (empty && mustBeServed(node, dependency))) {
                    gaps.add(new Gap(node, dependency, leftOut));
                }
            }
        }
        if (!gaps.isEmpty()) {
            Demands demands = demandsOf(gaps, graph);
            gaps.forEach(gap -> report.accept(gap.node(), explain(gap, demands)));
        }
    }

    /** Returns, by bean name, the undecided points without which the bean cannot be created. */
    static Map<String, List<InjectionPoint>> openPoints(Graph graph) {
        Map<String, List<InjectionPoint>> points = new HashMap<>();
        for (Node node : graph.nodes()) {
            for (Dependency dependency : node.dependencies) {
                if (dependency.selection().outcome() == Outcome.UNKNOWN
                        && dependency.isEager()
                        && mustBeServed(node, dependency)) {
                    points.computeIfAbsent(node.bean().name(), name -> new ArrayList<>())
                            .add(dependency.point());
                }
            }
        }
        return points;
    }

    private static boolean mustBeServed(Node node, Dependency dependency) {
        InjectionPoint point = dependency.point().core();
        boolean springsToReport = !node.isChecked()
                && point.site().origin() == Site.Origin.SPRING
                && Diagnoses.codeOf(dependency.selection()) == Code.MISSING_SERVICE;
        return point.required()
                && dependency.phase() != Dependency.Phase.UNLESS_SET
                && !springsToReport
                && !(point.shape() == Shape.KEYED_MAP && dependency.selection().outcome() == Outcome.UNKNOWN)
                && Diagnoses.misfitDefault(point) == null;
    }

    private static List<Candidate> leftOut(Node node, Dependency dependency, boolean empty) {
        InjectionPoint point = dependency.point();
        Selection selection = dependency.selection();
        if (selection.hidden().isEmpty()) {
            return List.of();
        }
        Site.Origin origin = point.site().origin();
        boolean silent = selection.outcome() == Outcome.MANY
                || point.type().toClass() == ObjectProvider.class
                || (empty && origin == Site.Origin.SPRING && !point.core().required());
        if (!silent || point.wanted().toClass() == Object.class || origin == Site.Origin.IMPLICIT) {
            return List.of();
        }
        return selection.hidden().stream()
                .filter(hidden -> hidden.service() != null
                        && !hidden.service().exposure().listed()
                        && !hidden.name().equals(node.bean().name()))
                .toList();
    }

    /** Returns the beans that keep a point undecided, if none of them is likely to serve it. */
    private List<String> doubts(Dependency dependency) {
        if (loose == null
                || dependency.selection().outcome() != Outcome.UNKNOWN
                || dependency.selection().isOpenTie()
                || loose.mayQualifyFor(dependency.point().core())) {
            return List.of();
        }
        Class<?> wanted = dependency.point().wanted().toClass();
        List<String> names = loose.thatMayBe(wanted);
        // The frameworks supply some of their own types without a definition.
        boolean unlikely = Diagnoses.codeOf(dependency.selection()) != Code.MISSING_SERVICE
                || (names.stream().allMatch(loose::isUntyped)
                        && !wanted.getName().matches("(jakarta|org\\.(springframework|hibernate))\\..*"));
        return unlikely ? names : List.of();
    }

    private Demands demandsOf(List<Gap> gaps, Graph graph) {
        Set<String> injected = graph.nodes().stream()
                .flatMap(node -> node.dependencies.stream())
                .flatMap(dependency -> dependency.selection().chosen().stream())
                .map(Candidate::name)
                .collect(Collectors.toSet());
        Demands demands = new Demands(injected::contains);
        for (Gap gap : gaps) {
            InjectionPoint point = gap.dependency().point().core();
            boolean needsProxy = graph.outlivesScopes(gap.node(), gap.dependency());
            if (gap.leftOut().isEmpty()) {
                diagnoses.addDemand(point, gap.dependency().selection(), needsProxy, demands);
            }
            gap.leftOut().forEach(service -> demands.add(service.name(), point, needsProxy));
        }
        return demands;
    }

    private Finding explain(Gap gap, Demands demands) {
        InjectionPoint point = gap.dependency().point().core();
        if (!gap.leftOut().isEmpty()) {
            return diagnoses.notExposed(point, gap.leftOut(), demands).as(Severity.WARNING);
        }
        Finding finding = diagnoses.unresolved(point, gap.dependency().selection(), demands);
        List<String> doubts = doubts(gap.dependency());
        return doubts.isEmpty()
                ? finding
                : finding.and("Not counted, since its class is unknown until it is created: the bean \"" + doubts.get(0)
                        + "\"" + (doubts.size() == 1 ? "." : ", and " + (doubts.size() - 1) + " more."));
    }
}
