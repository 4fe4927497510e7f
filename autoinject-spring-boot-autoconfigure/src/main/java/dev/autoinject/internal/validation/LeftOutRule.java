package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/** A service that lists no {@code types} was probably meant to be in the collections of its interfaces. */
record LeftOutRule() implements Rule.OfPoints {
    @Override
    public @Nullable Finding check(Node node, Dependency dependency) {
        InjectionPoint point = dependency.point();
        Selection selection = dependency.selection();
        boolean collects =
                selection.outcome() == Selection.Outcome.MANY || point.type().toClass() == ObjectProvider.class;
        if (!collects
                || point.wanted().toClass() == Object.class
                || point.site().origin() == Site.Origin.IMPLICIT) {
            return null;
        }
        List<Candidate> leftOut = selection.hidden().stream()
                .filter(hidden -> hidden.service() != null
                        && !hidden.service().exposure().listed()
                        && !hidden.name().equals(node.bean().name()))
                .toList();
        return leftOut.isEmpty() ? null : Diagnoses.notExposed(point, leftOut).as(WiringProblem.Severity.WARNING);
    }
}
