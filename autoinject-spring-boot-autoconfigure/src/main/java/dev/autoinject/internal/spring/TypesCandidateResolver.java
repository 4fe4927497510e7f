package dev.autoinject.internal.spring;

import dev.autoinject.Inject;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.injection.Values;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Models;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.PointDescriptor;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scopes;
import java.lang.annotation.Annotation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.QualifierAnnotationAutowireCandidateResolver;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.MethodParameter;

/**
 * Holds {@code types} and {@code visibleTo} at Spring's own injection points, and serves the {@code @Inject} parameters
 * of what Spring calls. It extends Spring's resolver only because Spring replaces any that does not; every question goes
 * to the resolver that was there before.
 */
public final class TypesCandidateResolver extends ContextAnnotationAutowireCandidateResolver {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final Models models;
    private final Scopes scopes;
    private final Values values;
    private final AutowireCandidateResolver delegate;

    /** Wraps the resolver that the bean factory has now. */
    public TypesCandidateResolver(
            DefaultListableBeanFactory beanFactory, Catalog catalog, Models models, Scopes scopes, Values values) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.models = models;
        this.scopes = scopes;
        this.values = values;
        this.delegate = beanFactory.getAutowireCandidateResolver();
    }

    @Override
    public boolean isAutowireCandidate(BeanDefinitionHolder holder, DependencyDescriptor descriptor) {
        if (!(descriptor instanceof PointDescriptor)) {
            ServiceDefinition service = catalog.find(holder.getBeanName());
            if (service != null
                    && !(service.exposure()
                                    .types()
                                    .contains(descriptor.getResolvableType().toClass())
                            && service.exposure().admits(descriptor.getMember().getDeclaringClass()))) {
                return false;
            }
            InjectionPoint point = ownPoint(descriptor);
            if (point != null && point.name() != null && !holder.matchesName(point.name())) {
                return false;
            }
        }
        return delegate.isAutowireCandidate(holder, descriptor);
    }

    @Override
    public @Nullable Object getLazyResolutionProxyIfNecessary(
            DependencyDescriptor descriptor, @Nullable String beanName) {
        InjectionPoint point = ownPoint(descriptor);
        if (point == null) {
            return delegate.getLazyResolutionProxyIfNecessary(descriptor, beanName);
        }
        Failures.requireNoError(PointChecks.of(List.of(point)));
        // Spring may be constructing for createBean(Class), outside any frame of the bean's own.
        Frame frame = beanName != null && beanFactory.containsBeanDefinition(beanName)
                ? null
                : Frame.beginForeign(scopes, null);
        try {
            return values.forMember(point, beanName);
        } finally {
            if (frame != null) {
                frame.close();
            }
        }
    }

    @Override
    public boolean isRequired(DependencyDescriptor descriptor) {
        InjectionPoint point = ownPoint(descriptor);
        return (point == null || point.required()) && delegate.isRequired(descriptor);
    }

    private @Nullable InjectionPoint ownPoint(DependencyDescriptor descriptor) {
        MethodParameter parameter = descriptor.getMethodParameter();
        if (parameter == null || descriptor instanceof PointDescriptor) {
            return null;
        }
        boolean ours = parameter.hasParameterAnnotation(Inject.class)
                || (parameter.getConstructor() != null && parameter.hasMethodAnnotation(Inject.class));
        return ours ? models.of(parameter) : null;
    }

    @Override
    public boolean hasQualifier(DependencyDescriptor descriptor) {
        return delegate.hasQualifier(descriptor);
    }

    @Override
    public @Nullable String getSuggestedName(DependencyDescriptor descriptor) {
        return delegate.getSuggestedName(descriptor);
    }

    @Override
    public @Nullable Object getSuggestedValue(DependencyDescriptor descriptor) {
        return delegate.getSuggestedValue(descriptor);
    }

    @Override
    public @Nullable Class<?> getLazyResolutionProxyClass(DependencyDescriptor descriptor, @Nullable String beanName) {
        return delegate.getLazyResolutionProxyClass(descriptor, beanName);
    }

    @Override
    public void addQualifierType(Class<? extends Annotation> qualifierType) {
        if (delegate instanceof QualifierAnnotationAutowireCandidateResolver qualifying) {
            qualifying.addQualifierType(qualifierType);
        }
    }

    @Override
    public AutowireCandidateResolver cloneIfNecessary() {
        // The copy is for another bean factory, which has other services.
        return delegate.cloneIfNecessary();
    }
}
