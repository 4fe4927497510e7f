package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Selection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes the optional points that stay empty or use their fallback. */
record OptionalRule() implements Rule.OfPoints {
    @Override
    public @Nullable Finding check(Node node, Dependency dependency) {
        InjectionPoint point = dependency.point();
        Selection selection = dependency.selection();
        boolean fallsBack = selection.outcome() == Selection.Outcome.FALLBACK;
        boolean empty =
                selection.outcome() == Selection.Outcome.NONE && !point.core().required() && !point.isDeferred();
        if (point.site().origin() != Site.Origin.DECLARED || !(fallsBack || empty)) {
            return null;
        }
        String wanted = Names.simple(point.wanted());
        List<String> details = Stream.concat(
                        selection.hidden().stream()
                                .map(each ->
                                        "Near miss: " + each.type().getName() + " is not exposed as " + wanted + "."),
                        selection.invisible().stream()
                                .map(each -> "Near miss: " + each.type().getName() + " is not visible here."))
                .toList();
        return new Finding(
                WiringProblem.Code.UNSATISFIED_OPTIONAL,
                WiringProblem.Severity.INFO,
                point.site().location(),
                "No service is exposed as " + wanted + ", so this "
                        + (fallsBack
                                ? "gets its fallback "
                                        + Names.simple(selection.chosen().get(0).type())
                                : "stays empty")
                        + ".",
                details,
                "none is needed; to fill it, add a service with types = "
                        + Names.simple(point.wanted().toClass()) + ".class.");
    }
}
