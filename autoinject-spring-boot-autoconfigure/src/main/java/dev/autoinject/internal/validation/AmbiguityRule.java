package dev.autoinject.internal.validation;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Selection;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/**
 * A single point must have one best candidate, whether or not it is required.
 *
 * @param diagnoses the wording
 * @param last whether start-up is lost, so that there will be no later look at what is undecided
 */
record AmbiguityRule(Diagnoses diagnoses, boolean last) implements Rule.OfPoints {
    @Override
    public @Nullable Finding check(Node node, Dependency dependency) {
        InjectionPoint point = dependency.point();
        boolean undecided = last && dependency.selection().isOpenTie();
        Selection selection = undecided ? dependency.selection().asAmbiguous() : dependency.selection();
        // An ObjectProvider can stream its candidates, or ask whether there is just one.
        if (selection.outcome() != Selection.Outcome.AMBIGUOUS || point.type().toClass() == ObjectProvider.class) {
            return null;
        }
        boolean ours = node.isChecked()
                || point.site().origin() != Site.Origin.SPRING
                || selection.chosen().stream().anyMatch(rival -> rival.service() != null);
        if (!ours) {
            return null;
        }
        Finding finding = diagnoses.unresolved(point.core(), selection);
        return undecided
                ? finding.and("Not counted, since it is unknown until they are created: a @Priority on their classes.")
                : finding;
    }
}
