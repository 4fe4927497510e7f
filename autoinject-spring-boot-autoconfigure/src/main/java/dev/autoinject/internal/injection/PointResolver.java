package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;

/**
 * Turns an injection point into its value. It looks only at the point's shape, and leaves the rest to others:
 * {@link CandidateResolver} chooses the candidates, {@link CandidateFetcher} gets their objects, and {@link DeferredPoints}
 * makes the providers and lazy proxies that resolve later.
 */
public final class PointResolver {
    private final CandidateResolver resolver;
    private final Diagnoses diagnoses;
    private final RequestInference inference;
    private final SpringBeans beans;
    private final CandidateFetcher fetcher;
    private final ValueFetcher values;
    private final DeferredPoints deferred;

    /** A deferred point comes back here when it is used, so its maker is given this resolver. */
    public PointResolver(
            Resolution resolution,
            RequestInference inference,
            SpringBeans beans,
            CandidateFetcher fetcher,
            Function<PointResolver, DeferredPoints> deferred) {
        this.resolver = resolution.resolver();
        this.diagnoses = resolution.diagnoses();
        this.inference = inference;
        this.beans = beans;
        this.fetcher = fetcher;
        this.values = new ValueFetcher(inference);
        this.deferred = deferred.apply(this);
    }

    public ValueFetcher values() {
        return values;
    }

    public DeferredPoints deferred() {
        return deferred;
    }

    /** Returns the value, or {@code null} if an optional service is missing. */
    public @Nullable Object resolve(InjectionPoint point, ServiceRequest request) {
        if (point.constant() != null) {
            return point.constant();
        }
        if (point.isDeferred() && !request.lookup()) {
            inference.noteIfFactoryBean(request);
        }
        String consumer = request.consumer();
        return switch (point.shape()) {
            case OPTIONAL -> optional(point.inner(), request);
            case OBJECT_PROVIDER -> deferred.provider(point.inner(), consumer);
            case JAKARTA_PROVIDER -> JakartaProviders.of(deferred.provider(point.inner(), consumer));
            case LAZY -> lazy(point, request);
            case SINGLE, ARRAY, LIST, SET, MAP, KEYED_MAP, BROADCAST -> selected(point, request);
        };
    }

    /** Resolves a point for a call by the application, which the named bean may have made. */
    public @Nullable Object lookUp(InjectionPoint point, @Nullable String consumer) {
        try {
            return resolve(point, inference.ofLookup(consumer));
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        }
    }

    private Optional<Object> optional(InjectionPoint content, ServiceRequest request) {
        return content.shape().isPlural()
                        && resolver.select(content, request.consumer()).isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(resolve(content, request));
    }

    private @Nullable Object lazy(InjectionPoint point, ServiceRequest request) {
        Finding ofValue = PointChecks.checkValue(point);
        if (ofValue != null) {
            throw request.chain().failure(ofValue);
        }
        InjectionPoint target = point.inner();
        boolean absent = !point.required()
                && resolver.select(target, request.consumer()).isEmpty()
                && !target.shape().isPlural();
        return absent ? null : deferred.lazyTarget(target, request).proxy();
    }

    private @Nullable Object selected(InjectionPoint point, ServiceRequest request) {
        Selection selection = resolver.select(point, request.consumer());
        if (selection.refusal() != null || selection.outcome() == Outcome.AMBIGUOUS) {
            throw request.chain().failure(diagnoses.explain(point, selection));
        }
        Object value = switch (selection.outcome()) {
            case ONE, FALLBACK -> fetcher.whole(selection.chosen().get(0), point, request);
            case MANY ->
                point.shape() == Shape.KEYED_MAP
                        ? keyed(point, selection, request)
                        : fetcher.collection(selection.chosen(), point, request);
            case SCOPE_VALUE -> values.forPoint(point, request);
            case BY_SPRING -> beans.supply(point, request.consumer());
            case NONE, UNKNOWN, AMBIGUOUS -> null;
        };
        // A @Value may evaluate to null.
        if (value == null && point.required() && !beans.isProperty(point)) {
            throw request.chain().failure(diagnoses.explain(point, selection));
        }
        return value;
    }

    private Map<Object, Object> keyed(InjectionPoint point, Selection selection, ServiceRequest request) {
        Map<String, Object> byName =
                point.isDeferred() ? new LinkedHashMap<>() : fetcher.byName(selection.chosen(), point, request);
        for (Candidate candidate : selection.chosen()) {
            InjectionPoint provider = point.providerOf(candidate.name());
            if (provider != null) {
                byName.put(candidate.name(), Objects.requireNonNull(resolve(provider, request)));
            }
        }
        Map<Object, Object> byKey = new LinkedHashMap<>();
        byName.forEach(
                (name, value) -> selection.keys().getOrDefault(name, List.of()).forEach(key -> byKey.put(key, value)));
        return byKey;
    }
}
