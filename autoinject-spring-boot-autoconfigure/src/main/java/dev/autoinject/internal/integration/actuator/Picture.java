package dev.autoinject.internal.integration.actuator;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The graph as boxes and arrows, which can be written as Mermaid or DOT. Names reach neither unescaped. */
final class Picture {
    private final Map<String, Box> boxes = new LinkedHashMap<>();
    private final List<GraphView.EdgeView> edges;

    private enum Style {
        SINGLETON("#cfe2ff"),
        SCOPED("#d1e7dd"),
        TRANSIENT("#fff3cd"),
        BEAN("#eeeeee");

        final String fill;

        Style(String fill) {
            this.fill = fill;
        }

        String className() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private record Box(
            String id,
            List<String> lines,
            Style style,
            @Nullable String alarm) {}

    Picture(GraphView graph) {
        Map<String, List<WiringProblem>> problems = new HashMap<>();
        for (WiringProblem problem : graph.problems()) {
            // A location is a class name, or that and a member.
            String place = problem.location().split("[ ,]", 2)[0];
            problems.computeIfAbsent(place, key -> new ArrayList<>()).add(problem);
            problems.computeIfAbsent(place.substring(0, Math.max(0, place.lastIndexOf('.'))), key -> new ArrayList<>())
                    .add(problem);
        }
        for (GraphView.ServiceView service : graph.services()) {
            List<String> lines = new ArrayList<>(List.of(Names.simple(service.type())));
            boolean decorator = service.kind().equals("decorator");
            lines.add(decorator ? "decorator" : service.lifetime().name().toLowerCase(Locale.ROOT));
            if (service.per() != null) {
                lines.add("per " + Names.simple(service.per()));
            }
            if (service.kind().equals("open")) {
                lines.add("open");
            }
            if (!service.types().equals(List.of(service.type()))) {
                lines.add("as " + service.types().stream().map(Names::simple).collect(Collectors.joining(", ")));
            }
            if (!service.name().contains("#")
                    && !service.name()
                            .toLowerCase(Locale.ROOT)
                            .endsWith(Names.simple(service.type()).toLowerCase(Locale.ROOT))) {
                lines.add("named " + service.name());
            }
            add(
                    service.name(),
                    lines,
                    decorator ? Style.BEAN : Style.valueOf(service.lifetime().name()),
                    problems.getOrDefault(service.type(), List.of()));
        }
        for (GraphView.BeanView bean : graph.beans()) {
            add(
                    bean.name(),
                    new ArrayList<>(List.of(Names.simple(bean.type()))),
                    Style.BEAN,
                    problems.getOrDefault(bean.type(), List.of()));
        }
        for (GraphView.ValueView value : graph.values()) {
            add(
                    value.name(),
                    new ArrayList<>(List.of(Names.simple(value.type()), "scope value")),
                    Style.BEAN,
                    List.of());
        }
        this.edges = graph.edges().stream()
                .map(edge -> new GraphView.EdgeView(edge.from(), edge.to(), "", edge.kind()))
                .distinct()
                .toList();
    }

    private void add(String name, List<String> lines, Style style, List<WiringProblem> problems) {
        problems.stream().map(problem -> "! " + problem.code()).distinct().forEach(lines::add);
        String alarm = problems.stream()
                .map(WiringProblem::severity)
                .min(Comparator.naturalOrder())
                .map(worst -> switch (worst) {
                    case ERROR -> "#dc3545";
                    case WARNING -> "#fd7e14";
                    case INFO -> null;
                })
                .orElse(null);
        boxes.put(name, new Box("n" + boxes.size(), lines, style, alarm));
    }

    String toMermaid() {
        StringBuilder text = new StringBuilder("flowchart LR\n");
        for (Box box : boxes.values()) {
            String label = box.lines().stream().map(Picture::mermaid).collect(Collectors.joining("<br/>"));
            text.append(
                    "  %s[\"%s\"]:::%s\n".formatted(box.id(), label, box.style().className()));
            if (box.alarm() != null) {
                text.append("  style %s stroke:%s,stroke-width:3px\n".formatted(box.id(), box.alarm()));
            }
        }
        for (GraphView.EdgeView edge : edges) {
            text.append("  %s %s %s\n"
                    .formatted(
                            idOf(edge.from()),
                            edge.kind().equals("direct") ? "-->" : "-. " + edge.kind() + " .->",
                            idOf(edge.to())));
        }
        for (Style style : Style.values()) {
            text.append("  classDef %s fill:%s,color:#000\n".formatted(style.className(), style.fill));
        }
        return text.toString();
    }

    String toDot() {
        StringBuilder text = new StringBuilder("""
                digraph autoinject {
                  rankdir=LR;
                  node [shape=box, style="filled,rounded", fontname="Helvetica"];
                  edge [fontname="Helvetica", fontsize=10];
                """);
        for (Box box : boxes.values()) {
            String label = box.lines().stream().map(Picture::dot).collect(Collectors.joining("\\n"));
            String alarm = box.alarm() == null ? "" : ", color=\"" + box.alarm() + "\", penwidth=3";
            text.append(
                    "  %s [label=\"%s\", fillcolor=\"%s\"%s];\n".formatted(box.id(), label, box.style().fill, alarm));
        }
        for (GraphView.EdgeView edge : edges) {
            String style = edge.kind().equals("direct") ? "" : " [style=dashed, label=\"" + edge.kind() + "\"]";
            text.append("  %s -> %s%s;\n".formatted(idOf(edge.from()), idOf(edge.to()), style));
        }
        return text.append("}\n").toString();
    }

    private String idOf(String name) {
        return Objects.requireNonNull(boxes.get(name)).id();
    }

    private static String mermaid(String text) {
        return text.codePoints()
                .mapToObj(c -> Character.isLetterOrDigit(c) || " .,_!?-".indexOf(c) >= 0
                        ? Character.toString(c)
                        : "#" + c + ";")
                .collect(Collectors.joining());
    }

    private static String dot(String text) {
        return text.replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("&", "&amp;")
                .replaceAll("\\p{Cntrl}", " ");
    }
}
