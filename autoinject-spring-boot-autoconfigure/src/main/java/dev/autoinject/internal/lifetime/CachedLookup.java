package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.plan.Plan;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Revision;
import dev.autoinject.internal.resolution.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;

/** A look-up that remembers the shortest way to repeat itself. */
public final class CachedLookup {
    private final CandidateResolver resolver;
    private final Diagnoses diagnoses;
    private final PointResolver points;
    private final RuntimeRegistry runtimes;
    private final PlanCache plans;
    private final InjectionPoint point;
    private volatile @Nullable Shortcut shortcut;

    private volatile @Nullable Direct direct;

    /** A plan that needs nothing but to be run, for as long as the revision holds. */
    private record Direct(Revision revision, Plan plan) {}

    private record Shortcut(Revision revision, ServiceRuntime service, boolean scoped) {}

    public CachedLookup(
            Resolution resolution,
            PointResolver points,
            RuntimeRegistry runtimes,
            PlanCache plans,
            InjectionPoint point) {
        this.resolver = resolution.resolver();
        this.diagnoses = resolution.diagnoses();
        this.points = points;
        this.runtimes = runtimes;
        this.plans = plans;
        this.point = point;
    }

    /** Returns the value, or {@code null} if an optional service is missing. */
    public @Nullable Object get() {
        Direct known = direct;
        try {
            return known != null && known.revision().holds() ? known.plan().run(null, null) : find();
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object find() {
        Shortcut known = shortcut;
        Revision revision = plans.current();
        if (known == null || known.revision() != revision) {
            return resolve(revision);
        }
        ServiceRuntime service = known.service();
        if (known.scoped()) {
            return service.scopedFor(point, service.inference.ofLookup(null));
        }

        Plan plan = plans.planFor(service, revision);
        if (plan != null && !plan.usesRequest() && revision.holds()) {
            direct = new Direct(revision, plan);
        }
        return service.createForCaller(revision);
    }

    /** Returns whether something serves it, without creating that. */
    public boolean isResolvable() {
        Selection selection = resolver.select(point, null);
        return !selection.injected().isEmpty() || selection.outcome() == Selection.Outcome.BY_SPRING;
    }

    /** Throws what {@link #get()} would throw for want of a service, without creating one. */
    public void requireResolvable() {
        if (!isResolvable()) {
            throw RequestInference.chain().failure(diagnoses.explain(point, resolver.select(point, null)));
        }
    }

    private @Nullable Object resolve(Revision revision) {
        Object value = points.lookUp(point, null);
        if (value != null && point.shape() == Shape.SINGLE) {
            List<Candidate> chosen = resolver.select(point, null).chosen();
            ServiceDefinition service = chosen.isEmpty() ? null : chosen.get(0).service();
            if (service != null
                    && service.lifetime() != Lifetime.SINGLETON
                    && runtimes.of(service).isPlannedBy(plans)) {
                shortcut = new Shortcut(revision, runtimes.of(service), service.lifetime() == Lifetime.SCOPED);
            }
        }
        return value;
    }
}
