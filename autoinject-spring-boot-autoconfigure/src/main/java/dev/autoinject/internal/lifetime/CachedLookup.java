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
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.resolution.Stamp;
import java.util.List;
import java.util.Objects;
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

    private volatile Direct direct = Direct.NONE;

    /** A plan that needs nothing but to be run, for as long as the stamp holds. */
    private record Direct(Stamp stamp, @Nullable Plan plan) {
        static final Direct NONE = new Direct(Stamp.NONE, null);
    }

    private record Shortcut(PlanCache.Generation generation, ServiceRuntime service, boolean scoped) {}

    /** Creates the look-up of a point. */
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
            return known.stamp().holds() ? Objects.requireNonNull(known.plan()).run(null, null) : find();
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object find() {
        Shortcut known = shortcut;
        PlanCache.Generation generation = plans.current();
        if (known == null || known.generation() != generation) {
            return resolve(generation);
        }
        ServiceRuntime service = known.service();
        if (known.scoped()) {
            return service.scopedFor(point, service.inference.ofLookup(null));
        }
        Stamp stamp = generation.stamp();
        Plan plan = plans.planFor(service, generation);
        if (plan != null && !plan.usesRequest() && stamp.holds()) {
            direct = new Direct(stamp, plan);
        }
        return service.createForCaller(generation);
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

    private @Nullable Object resolve(PlanCache.Generation generation) {
        Object value = points.lookUp(point, null);
        if (value != null && point.shape() == Shape.SINGLE) {
            List<Candidate> chosen = resolver.select(point, null).chosen();
            ServiceDefinition service = chosen.isEmpty() ? null : chosen.get(0).service();
            if (service != null
                    && service.lifetime() != Lifetime.SINGLETON
                    && runtimes.of(service).isPlannedBy(plans)) {
                shortcut = new Shortcut(generation, runtimes.of(service), service.lifetime() == Lifetime.SCOPED);
            }
        }
        return value;
    }
}
