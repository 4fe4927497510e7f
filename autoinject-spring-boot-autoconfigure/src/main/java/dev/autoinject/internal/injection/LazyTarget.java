package dev.autoinject.internal.injection;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.CreationChain;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.scope.Claim;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Resolves a {@code @Lazy} point on first use, on behalf of whoever it was injected into. */
@SuppressWarnings("serial") // It is written as a Stored.
final class LazyTarget implements TargetSource, Serializable {
    private final PointResolver values;
    private final CandidateResolver resolver;
    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final InjectionPoint point;
    private final @Nullable String consumer;
    private final ServiceRequest request;
    private final Claim claim = new Claim();
    private volatile @Nullable Object kept;

    LazyTarget(
            PointResolver values,
            CandidateResolver resolver,
            DefaultListableBeanFactory beanFactory,
            ScopeManager scopes,
            RequestInference inference,
            InjectionPoint point,
            ServiceRequest request) {

        this.values = values;
        this.resolver = resolver;
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.point = point;
        this.inference = inference;
        this.consumer = request.consumer();
        this.request = request.injectedInto(consumer).withChain(CreationChain.EMPTY);
    }

    Object proxy() {
        ProxyFactory factory = new ProxyFactory();
        factory.setTargetSource(this);
        if (point.type().toClass().isInterface()) {
            factory.addInterface(point.type().toClass());
        }
        return factory.getProxy(beanFactory.getBeanClassLoader());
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
        boolean varies = resolver.select(point, consumer).chosen().stream().anyMatch(this::variesByCall);
        return varies ? required(values.forLookup(point, consumer)) : resolveOnce();
    }

    private boolean variesByCall(Candidate candidate) {
        if (candidate.service() == null) {
            return candidate.external() == null && !beanFactory.isSingleton(candidate.name());
        }
        return candidate.is(Lifetime.SCOPED)
                && !values.services.getsScopedInstance(request)
                && !point.shape().isPlural();
    }

    private Object resolveOnce() {
        CreationChain chain = RequestInference.chain();
        claim.take(
                scopes,
                () -> chain.cycle(
                        Objects.requireNonNullElse(consumer, ""),
                        point.element().toClass()));
        try {
            Object target = kept;
            if (target == null) {
                target = resolve(request.withChain(chain.afterBreak()));
                kept = target;
            }
            return target;
        } finally {
            claim.release();
        }
    }

    /** Resolves the point as if its consumer were being injected now, whoever happens to be calling. */
    private Object resolve(ServiceRequest now) {
        Scope scope = now.scope();
        ScopeEntry entry = scope == null ? null : scope.enterForStep();
        ActiveRequest active = now.isLasting() ? inference.beginSingleton(now) : inference.begin(now);
        try {
            return required(values.forMember(point, now));
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        } finally {
            active.end();
            if (entry != null) {
                entry.close();
            }
        }
    }

    private Object required(@Nullable Object value) {
        if (value == null) {
            throw values.unresolved(point, resolver.select(point, consumer));
        }
        return value;
    }

    /** A transient is the holder's own state, and goes with it. Anything else is found again. */
    private Object writeReplace() throws ObjectStreamException {
        boolean own =
                resolver.select(point, consumer).injected().stream().anyMatch(each -> each.is(Lifetime.TRANSIENT));
        return new Stored(values.store(point), consumer, own && kept instanceof Serializable state ? state : null);
    }

    private record Stored(
            StoredPoint point,
            @Nullable String consumer,
            @Nullable Serializable kept) implements Serializable {
        private Object readResolve() throws ObjectStreamException {
            LazyTarget copy = point.values()
                    .lazyTarget(
                            point.restore(),
                            ServiceRequest.lasting(null, CreationChain.EMPTY).injectedInto(consumer));
            copy.kept = kept;
            return copy;
        }
    }
}
