package dev.autoinject.internal.injection;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.CreationChain;
import dev.autoinject.internal.request.Lifespan;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.scope.Claim;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ValueSet;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;

/**
 * What stands behind a {@code @Lazy} point's proxy. It resolves the point on first use, on behalf of the consumer that the
 * point was injected into and not of whoever happens to call first.
 */
@SuppressWarnings("serial") // It is written as a Stored.
final class LazyTarget implements TargetSource, Serializable {
    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final PointResolver points;
    private final InjectionPoint point;
    private final ServiceRequest request;
    private final ServiceInstances services;
    private final Claim claim = new Claim();
    private volatile @Nullable Object kept;

    LazyTarget(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            PointResolver points,
            InjectionPoint point,
            ServiceRequest request,
            ServiceInstances services) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.points = points;
        this.point = point;
        this.request = request.injectedInto(request.consumer()).withChain(CreationChain.EMPTY);
        this.services = services;
    }

    Object proxy() {
        ProxyFactory factory = new ProxyFactory();
        factory.setTargetSource(this);
        if (point.type().toClass().isInterface()) {
            factory.addInterface(point.type().toClass());
        }
        return factory.getProxy(resolution.beanFactory().getBeanClassLoader());
    }

    @Override
    public Class<?> getTargetClass() {
        return point.type().toClass();
    }

    @Override
    public Object getTarget() {
        Object target = kept;
        if (target != null) {
            return target;
        }
        return selection().chosen().stream().anyMatch(this::variesByCall)
                ? required(points.lookUp(point, request.consumer()))
                : resolveOnce();
    }

    /** Where a scoped service's proxy is due, the lazy proxy does that job too, by looking the service up for each call. */
    private boolean variesByCall(Candidate candidate) {
        if (candidate.service() == null) {
            return candidate.external() == null && !resolution.beanFactory().isSingleton(candidate.name());
        }
        return candidate.is(Lifetime.SCOPED)
                && !services.getsInstance(candidate.service(), request)
                && !point.shape().isPlural();
    }

    private Object resolveOnce() {
        CreationChain chain = RequestInference.chain();
        claim.take(
                scopes,
                "the target of " + point.site().location(),
                () -> chain.cycle(
                        Objects.requireNonNullElse(request.consumer(), ""),
                        point.element().toClass()));
        try {
            Object target = kept;
            if (target == null) {
                ServiceRequest now = request.withChain(chain.afterBreak());
                ValueSet set = now.valueSet();
                target = set == null ? resolve(now) : Objects.requireNonNull(set.inOwnScope(() -> resolve(now)));
                kept = target;
            }
            return target;
        } finally {
            claim.release();
        }
    }

    private Object resolve(ServiceRequest now) {
        Scope scope = now.scope();
        ScopeEntry entry = scope == null ? null : scope.enterForStep();
        // What is made for a lasting consumer lasts as well, so a task that it starts must not inherit the caller's
        // scope.
        ActiveRequest active =
                now.lifespan() == Lifespan.LASTING ? inference.beginSingleton(now) : inference.begin(now);
        try {
            return Failures.unwrapping(() -> required(points.resolve(point, now)));
        } finally {
            active.end();
            if (entry != null) {
                entry.close();
            }
        }
    }

    private Object required(@Nullable Object value) {
        if (value == null) {
            throw RequestInference.chain().failure(resolution.diagnoses().explain(point, selection()));
        }
        return value;
    }

    private Selection selection() {
        return resolution.resolver().select(point, request.consumer());
    }

    private boolean makesTransient() {
        return selection().injected().stream().anyMatch(each -> each.is(Lifetime.TRANSIENT));
    }

    /** A transient is the consumer's own state, and is stored with it. Anything else is found again. */
    private Object writeReplace() throws ObjectStreamException {
        return new Stored(
                StoredPoint.of(point, scopes.injector()),
                request.consumer(),
                makesTransient() && kept instanceof Serializable state ? state : null);
    }

    /** Stored sessions hold this record, so its name and components must stay. */
    private record Stored(
            StoredPoint point,
            @Nullable String consumer,
            @Nullable Serializable kept) implements Serializable {
        private Object readResolve() throws ObjectStreamException {
            LazyTarget copy = point.deferred()
                    .lazyTarget(
                            point.restore(),
                            ServiceRequest.lasting(null, CreationChain.EMPTY).injectedInto(consumer));
            copy.kept = kept;
            return copy;
        }
    }
}
