package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes the values that resolve their point only when they are used: providers and lazy proxies. It also finds their
 * points again when they are read from a stored session.
 */
public final class DeferredPoints {
    /** Selections are cached by point, so a session that is read for each request must not bring new points. */
    private final Map<StoredPoint.Member, InjectionPoint> restored = new ConcurrentHashMap<>();

    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final ServiceInstances services;
    private final CandidateFetcher fetcher;
    private final PointResolver points;

    public DeferredPoints(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            ServiceInstances services,
            CandidateFetcher fetcher,
            PointResolver points) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.services = services;
        this.fetcher = fetcher;
        this.points = points;
    }

    ServiceProvider provider(InjectionPoint point, @Nullable String consumer) {
        ServiceProvider provider = new ServiceProvider(resolution, scopes, inference, points, fetcher, point, consumer);
        return point.shape() == Shape.SINGLE && point.valueType() != null
                ? new ValueProvider(provider, points.values(), point)
                : provider;
    }

    LazyTarget lazyTarget(InjectionPoint point, ServiceRequest request) {
        return new LazyTarget(resolution, scopes, inference, points, point, request, services);
    }

    InjectionPoint pointOf(StoredPoint.Member member) {
        return restored.computeIfAbsent(member, StoredPoint.Member::read);
    }
}
