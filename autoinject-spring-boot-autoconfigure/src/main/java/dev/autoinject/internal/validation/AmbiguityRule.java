package dev.autoinject.internal.validation;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Selection;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/** A single point must have one best candidate, whether or not it is required. */
record AmbiguityRule(Diagnoses diagnoses) implements Rule.OfPoints {
    @Override
    public @Nullable Finding check(Node node, Dependency dependency) {
        InjectionPoint point = dependency.point();
        Selection selection = dependency.selection();
        // An ObjectProvider can stream its candidates, or ask whether there is just one.
        if (selection.outcome() != Selection.Outcome.AMBIGUOUS || point.type().toClass() == ObjectProvider.class) {
            return null;
        }
        boolean ours = node.isChecked()
                || point.site().origin() != Site.Origin.SPRING
                || selection.chosen().stream().anyMatch(rival -> rival.service() != null);
        return ours ? diagnoses.unresolved(point.core(), selection) : null;
    }
}
