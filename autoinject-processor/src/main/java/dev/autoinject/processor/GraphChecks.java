package dev.autoinject.processor;

import dev.autoinject.internal.problem.FactoryWording;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypesFix;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.processor.SourceGraph.Bean;
import dev.autoinject.processor.SourceGraph.Edge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds hidden services, proxies that cannot be made, and cycles. */
record GraphChecks(SourceGraph graph, Keepers keepers, Mirrors mirrors, BiConsumer<Element, Finding> report) {
    void check() {
        Map<Bean, List<Edge>> outsideScopes = new LinkedHashMap<>();
        for (Bean bean : graph.beans()) {
            List<Edge> edges = graph.edgesOf(bean);
            edges.forEach(this::checkEdge);
            // Whether singletons may hold each other through members is a property of the running application.
            outsideScopes.put(
                    bean,
                    edges.stream()
                            .filter(edge -> edge.isExposed()
                                    && !edge.to().is("SCOPED")
                                    && (edge.isByConstructor() || !bean.is("SINGLETON")))
                            .toList());
        }
        Set<Bean> drawn = new HashSet<>();
        reportCycles(outsideScopes, drawn);
        reportCycles(edgesAmong(null), drawn);
        graph.beans().stream()
                .flatMap(bean -> Stream.ofNullable(bean.per()))
                .distinct()
                .forEach(per -> reportCycles(edgesAmong(per), drawn));
    }

    /** Returns the edges that create their target among the scoped services, or among the singletons of one value type. */
    private Map<Bean, List<Edge>> edgesAmong(@Nullable TypeElement per) {
        Map<Bean, List<Edge>> edges = new LinkedHashMap<>();
        for (Bean bean : graph.beans()) {
            edges.put(
                    bean,
                    graph.edgesOf(bean).stream()
                            .filter(edge -> edge.isExposed()
                                    && !edge.to().is("SINGLETON")
                                    && (edge.to().is("TRANSIENT")
                                            || Objects.equals(edge.to().per(), per)))
                            .toList());
        }
        return edges;
    }

    private void checkEdge(Edge edge) {
        String location = mirrors.locationOf(edge.point());
        Bean service = edge.to();
        if (!edge.isExposed()) {
            if (SourceClass.isRequired(edge.point())) {
                report.accept(
                        edge.point(), Wording.notExposed(location, Mirrors.simple(edge.wanted()), fixOf(service)));
            }
        } else if (service.is("TRANSIENT") && SourceClass.isRequired(edge.point())) {
            checkArgumentsOf(edge, location);
        } else if (service.is("SCOPED")
                && keepers.outlive(edge.from(), service.per())
                && (service.listed().isEmpty()
                        || service.listed().stream()
                                .anyMatch(type -> type.getKind().isClass()))) {
            obstacleIn(service.type())
                    .ifPresent(obstacle -> report.accept(
                            edge.point(), Wording.unproxyable(location, Mirrors.simple(service.type()), obstacle)));
        }
    }

    private void checkArgumentsOf(Edge edge, String location) {
        Bean service = edge.to();
        List<VariableElement> assisted =
                SourceClass.read(service.type(), mirrors).assisted();
        if (!assisted.isEmpty()) {
            report.accept(
                    edge.point(),
                    FactoryWording.withoutArguments(
                            location,
                            Mirrors.simple(service.type()),
                            ArgumentChecks.describe(assisted),
                            Mirrors.simple(
                                    service.listed().isEmpty()
                                            ? service.type()
                                            : service.listed().get(0)),
                            Marker.find(service.type(), Marker.SERVICE)
                                    .flatMap(each -> each.type("factory"))
                                    .map(factory -> Mirrors.simple(factory.asElement()))
                                    .orElse(null)));
        }
    }

    /** Returns the one change that serves all the points that a service is hidden from. */
    private TypesFix fixOf(Bean service) {
        TypeElement type = service.type();
        List<String> added = new ArrayList<>(graph.beans().stream()
                .flatMap(bean -> graph.edgesOf(bean).stream())
                .filter(edge -> edge.to().equals(service) && !edge.isExposed() && SourceClass.isRequired(edge.point()))
                .map(edge -> Mirrors.simple(edge.wanted()))
                .distinct()
                .sorted()
                .toList());
        if (service.listed().isEmpty() && graph.isInjectedAsItself(type)) {
            added.add(Mirrors.simple(type));
        }
        boolean own = type.getAnnotationMirrors().stream().map(Marker::nameOf).anyMatch(Marker.SERVICE::equals);
        List<String> visibleTo = Marker.find(type, Marker.SERVICE).orElseThrow().texts("visibleTo");
        return new TypesFix(
                Mirrors.simple(type),
                service.listed().stream().map(Mirrors::simple).toList(),
                added,
                own ? null : new TypesFix.Composed(service.lifetime(), visibleTo));
    }

    private static Optional<Wording.Obstacle> obstacleIn(TypeElement type) {
        if (Mirrors.is(type, Modifier.FINAL) || Mirrors.is(type, Modifier.SEALED)) {
            String kind = Mirrors.is(type, Modifier.SEALED) ? "sealed" : "final";
            return Optional.of(Wording.Obstacle.closedClass(
                    Mirrors.simple(type), type.getKind() == ElementKind.RECORD ? "a record" : kind));
        }
        return Mirrors.hierarchy(type).stream()
                .flatMap(each -> ElementFilter.methodsIn(each.getEnclosedElements()).stream())
                .filter(method -> Mirrors.is(method, Modifier.FINAL)
                        && !Mirrors.is(method, Modifier.STATIC)
                        && !Mirrors.is(method, Modifier.PRIVATE))
                .filter(method -> Mirrors.is(method, Modifier.PUBLIC)
                        || Mirrors.is(method, Modifier.PROTECTED)
                        || !Mirrors.parentOf(method).toString().startsWith("java."))
                .min(Comparator.comparing(Mirrors::simple))
                .map(method -> Wording.Obstacle.finalMethod(
                        Mirrors.simple(Mirrors.parentOf(method)) + "." + Mirrors.simple(method)));
    }

    /** A depth-first search with a stack of its own, so that a long chain cannot overflow the compiler's. */
    private void reportCycles(Map<Bean, List<Edge>> edges, Set<Bean> drawn) {
        Map<Bean, Iterator<Edge>> unexplored = new HashMap<>();
        for (Bean root : edges.keySet()) {
            List<Edge> path = new ArrayList<>();
            Map<Bean, Integer> onPath = new HashMap<>(Map.of(root, 0));
            for (Bean at = root; at != null; ) {
                Iterator<Edge> next = unexplored.computeIfAbsent(
                        at, bean -> edges.getOrDefault(bean, List.of()).iterator());
                if (!next.hasNext()) {
                    onPath.remove(at);
                    at = path.isEmpty() ? null : path.remove(path.size() - 1).from();
                    continue;
                }
                Edge edge = next.next();
                path.add(edge);
                Integer start = onPath.putIfAbsent(edge.to(), path.size());
                if (start == null) {
                    at = edge.to();
                } else {
                    reportCycle(path.subList(start, path.size()), drawn);
                    path.remove(path.size() - 1);
                }
            }
        }
    }

    private void reportCycle(List<Edge> found, Set<Bean> drawn) {
        List<Edge> cycle = new ArrayList<>(found);
        // Start-up draws a cycle from a scoped service or per-value singleton, and not from a transient on the way.
        found.stream()
                .filter(edge -> edge.from().is("SCOPED"))
                .findFirst()
                .ifPresent(edge -> Collections.rotate(cycle, -found.indexOf(edge)));
        if (drawn.addAll(cycle.stream().map(Edge::from).toList())) {
            Edge first = cycle.get(0);
            List<String> steps = Stream.concat(
                            Stream.of(first.from()), cycle.stream().map(Edge::to))
                    .map(bean -> Mirrors.simple(bean.type()))
                    .toList();
            report.accept(
                    first.point(),
                    Wording.cycle(mirrors.locationOf(first.from().type()), steps)
                            .with(cycle.stream()
                                    .map(edge -> "Through: " + mirrors.locationOf(edge.point()))
                                    .toList()));
        }
    }
}
