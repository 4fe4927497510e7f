package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem.Code;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Selection;
import org.jspecify.annotations.Nullable;

/** A required point must have a service: one that exists, is exposed as its type and is visible to its class. */
record UnresolvedRule(Diagnoses diagnoses) implements Rule.OfPoints {
    @Override
    public @Nullable Finding check(Node node, Dependency dependency) {
        InjectionPoint point = dependency.point().core();
        Selection selection = dependency.selection();
        if (selection.outcome() != Selection.Outcome.NONE
                || !point.required()
                || dependency.phase() == Dependency.Phase.UNLESS_SET) {
            return null;
        }
        boolean springsToReport = !node.isChecked()
                && point.site().origin() == Site.Origin.SPRING
                && Diagnoses.codeOf(selection) == Code.MISSING_SERVICE;
        return springsToReport || Diagnoses.misfitDefault(point) != null
                ? null
                : diagnoses.unresolved(point, selection);
    }
}
