package dev.autoinject.internal.spring;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.PointDescriptor;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.QualifierAnnotationAutowireCandidateResolver;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;

/**
 * Holds {@code types} and {@code visibleTo} at Spring's own injection points, and serves the {@code @Inject} parameters
 * of what Spring calls. It extends Spring's resolver only because Spring replaces any that does not; every question goes
 * to the resolver that was there before.
 */
final class TypesCandidateResolver extends ContextAnnotationAutowireCandidateResolver {
    private final AutowireCandidateResolver delegate;
    private final Catalog catalog;
    private final SpringPoints points;

    TypesCandidateResolver(AutowireCandidateResolver delegate, Catalog catalog, SpringPoints points) {
        this.delegate = delegate;
        this.catalog = catalog;
        this.points = points;
    }

    @Override
    public boolean isAutowireCandidate(BeanDefinitionHolder holder, DependencyDescriptor descriptor) {
        if (SpringValuePoints.takesValue(descriptor)) {
            return false;
        }
        if (!(descriptor instanceof PointDescriptor)) {
            ServiceDefinition service = catalog.find(holder.getBeanName());
            if (service != null
                    && !(service.exposure()
                                    .types()
                                    .contains(descriptor.getResolvableType().toClass())
                            && service.exposure().admits(descriptor.getMember().getDeclaringClass()))) {
                return false;
            }
            if (service != null && service.isClosedForm() && !service.isFormFor(descriptor.getResolvableType())) {
                return false;
            }
            InjectionPoint point = points.ownPoint(descriptor);
            if (point != null && point.name() != null && !holder.matchesName(point.name())) {
                return false;
            }
        }
        return delegate.isAutowireCandidate(holder, descriptor);
    }

    @Override
    public @Nullable Object getLazyResolutionProxyIfNecessary(
            DependencyDescriptor descriptor, @Nullable String beanName) {
        InjectionPoint point = points.ownPoint(descriptor);
        if (point != null) {
            return points.forOwnPoint(point, descriptor, beanName);
        }
        Object lazy = SpringValuePoints.takesValue(descriptor)
                ? null
                : delegate.getLazyResolutionProxyIfNecessary(descriptor, beanName);
        return lazy != null ? lazy : points.forSpringsPoint(descriptor, beanName);
    }

    @Override
    public boolean isRequired(DependencyDescriptor descriptor) {
        InjectionPoint point = points.ownPoint(descriptor);
        boolean required = (point == null || point.required()) && delegate.isRequired(descriptor);
        // Spring asks this only once it has found nothing.
        if (required && SpringValuePoints.takesValue(descriptor)) {
            throw points.values.missing(descriptor);
        }
        return required;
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
        Object value = delegate.getSuggestedValue(descriptor);
        if (value != null) {
            return value;
        }
        if (SpringValuePoints.takesValue(descriptor)) {
            return points.values.forContent(descriptor);
        }
        points.prepare(descriptor);
        Object held = points.forFactoryBean(descriptor);
        return held != null ? held : points.forOptional(descriptor);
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
