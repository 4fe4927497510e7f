package dev.autoinject.internal.creation;

import dev.autoinject.Inject;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.PointDescriptor;
import dev.autoinject.internal.scope.Frame;
import java.lang.annotation.Annotation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.QualifierAnnotationAutowireCandidateResolver;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.MethodParameter;

/**
 * Holds {@code types} and {@code visibleTo} at Spring's own injection points, and serves the {@code @Inject} parameters
 * of what Spring calls. It extends Spring's resolver only because Spring replaces any that does not; every question goes
 * to the resolver that was there before.
 */
public final class TypesCandidateResolver extends ContextAnnotationAutowireCandidateResolver {
    private final Engine engine;
    private final AutowireCandidateResolver delegate;

    /** Wraps the resolver that the bean factory has now. */
    public TypesCandidateResolver(Engine engine) {
        this.engine = engine;
        this.delegate = engine.beanFactory.getAutowireCandidateResolver();
    }

    @Override
    public boolean isAutowireCandidate(BeanDefinitionHolder holder, DependencyDescriptor descriptor) {
        if (!(descriptor instanceof PointDescriptor)) {
            ServiceDefinition service = engine.catalog.find(holder.getBeanName());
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
        Frame frame = beanName != null && engine.beanFactory.containsBeanDefinition(beanName)
                ? null
                : Frame.beginForeign(engine.scopes, null);
        try {
            return engine.values.forMember(point, beanName);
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
        return ours ? engine.models.of(parameter) : null;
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
