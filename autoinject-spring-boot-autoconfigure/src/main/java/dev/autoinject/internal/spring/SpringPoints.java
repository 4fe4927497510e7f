package dev.autoinject.internal.spring;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.FactoryBeans;
import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.PointDescriptor;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Serves the injection points that Spring resolves, wherever it matters who is asking. {@code getBean} is not told. */
public final class SpringPoints {
    private final Map<DependencyDescriptor, InjectionPoint> points = new ConcurrentHashMap<>();
    private final DefaultListableBeanFactory beanFactory;
    private final ModelCache models;
    private final CandidateResolver resolver;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final PointResolver pointResolver;
    private final FactoryBeans factoryBeans;
    final SpringValuePoints values;

    public SpringPoints(
            DefaultListableBeanFactory beanFactory,
            ModelCache models,
            CandidateResolver resolver,
            ScopeManager scopes,
            RequestInference inference,
            PointResolver pointResolver,
            FactoryBeans factoryBeans) {
        this.beanFactory = beanFactory;
        this.models = models;
        this.resolver = resolver;
        this.scopes = scopes;
        this.inference = inference;
        this.pointResolver = pointResolver;
        this.factoryBeans = factoryBeans;
        this.values = new SpringValuePoints(inference, pointResolver, this::pointOf);
    }

    /** Returns the point of a parameter that is marked {@code @Inject}, or whose constructor is. */
    @Nullable
    InjectionPoint ownPoint(DependencyDescriptor descriptor) {
        MethodParameter parameter = descriptor.getMethodParameter();
        if (parameter == null || descriptor instanceof PointDescriptor) {
            return null;
        }
        boolean ours = parameter.hasParameterAnnotation(Inject.class)
                || (parameter.getConstructor() != null && parameter.hasMethodAnnotation(Inject.class));
        return ours ? models.of(parameter) : null;
    }

    /** Returns the value of an {@code @Inject} parameter of something that Spring calls. */
    @Nullable
    Object forOwnPoint(InjectionPoint point, DependencyDescriptor descriptor, @Nullable String beanName) {
        ServiceRequest request = inference.ofSpringsPoint(descriptor, beanName);
        request.chain().requireNoError(PointChecks.of(List.of(point)));
        return pointResolver.resolve(point, request);
    }

    /** Returns the value of one of Spring's own points, or {@code null} to leave it to Spring. */
    @Nullable
    Object forSpringsPoint(DependencyDescriptor descriptor, @Nullable String beanName) {
        if (beanName == null || descriptor instanceof PointDescriptor) {
            return SpringValuePoints.takesValue(descriptor) ? values.forMember(descriptor, null) : null;
        }
        PendingInstance pending = inference.pendingInstance(beanName);
        if (pending != null) {
            pending.noteResolved(descriptor.getMember());
        }
        if (SpringValuePoints.takesValue(descriptor)) {
            return values.forMember(descriptor, beanName);
        }
        if (descriptor.getDependencyType() == Injector.class || resolver.isFactory(descriptor.getDependencyType())) {
            return injectorFor(descriptor, beanName);
        }
        boolean unmanaged = scopes.current() != null && !beanFactory.containsBeanDefinition(beanName);
        return unmanaged || pending != null
                ? ifShortLived(descriptor, inference.ofSpringsPoint(descriptor, beanName))
                : null;
    }

    /** Registers the closed forms that one of Spring's points is about to look for. */
    void prepare(DependencyDescriptor descriptor) {
        resolver.closeFor(descriptor);
    }

    /** Returns the injector or factory in a factory bean's {@code Optional} or provider, which Spring fills without a name. */
    @Nullable
    Object forFactoryBean(DependencyDescriptor descriptor) {
        if (descriptor instanceof PointDescriptor) {
            return null;
        }
        Class<?> holder = descriptor.getMember().getDeclaringClass();
        Class<?> wanted = descriptor.getDependencyType();
        if (declaredTypeOf(descriptor) == wanted
                || (wanted != Injector.class && !resolver.isFactory(wanted))
                || !mayBeOfFactoryBean(descriptor.getMember())) {
            return null;
        }
        InjectionPoint point = pointOf(descriptor);
        Object value = resolver.select(point, null).outcome() == Selection.Outcome.ONE
                ? pointResolver.resolve(point, inference.ofUnknownCaller(null))
                : null;
        return value == null ? null : factoryBeans.heldByOneOf(holder, value);
    }

    /** The member may be inherited from a plain class, or be the {@code @Bean} method that makes the factory bean. */
    private boolean mayBeOfFactoryBean(Member member) {
        Class<?> holder = member instanceof Method method && AnnotatedElementUtils.hasAnnotation(method, Bean.class)
                ? method.getReturnType()
                : member.getDeclaringClass();
        return FactoryBean.class.isAssignableFrom(holder)
                || Arrays.stream(beanFactory.getBeanNamesForType(holder, true, false))
                        .anyMatch(BeanFactoryUtils::isFactoryDereference);
    }

    private static Class<?> declaredTypeOf(DependencyDescriptor descriptor) {
        Field field = descriptor.getField();
        return field != null
                ? field.getType()
                : Objects.requireNonNull(descriptor.getMethodParameter()).getParameterType();
    }

    /** Returns the content of an {@code Optional}, for which Spring does not say whose it is. */
    @Nullable
    Object forOptional(DependencyDescriptor descriptor) {
        if (declaredTypeOf(descriptor) != Optional.class
                || descriptor instanceof PointDescriptor
                || descriptor.getDependencyType() == Optional.class
                || scopes.current() == null) {
            return null;
        }
        return ifShortLived(descriptor, inference.ofSpringsOptional(descriptor));
    }

    private @Nullable Object injectorFor(DependencyDescriptor descriptor, String beanName) {
        ServiceRequest request = inference.ofSpringsPoint(descriptor, beanName);
        Object injector = inference.noteIfFactoryBean(request)
                ? beanFactory.doResolveDependency(descriptor, beanName, null, null)
                : null;
        return injector == null ? null : factoryBeans.heldBy(request, injector);
    }

    private InjectionPoint pointOf(DependencyDescriptor descriptor) {
        InjectionPoint point = points.get(descriptor);
        if (point == null) {
            point = InjectionPoint.read(new Site(descriptor, Site.Origin.SPRING), null);
            points.put(descriptor, point);
        }
        return point;
    }

    private @Nullable Object ifShortLived(DependencyDescriptor descriptor, ServiceRequest request) {
        InjectionPoint point = pointOf(descriptor);
        boolean shortLived = !point.isDeferred()
                && resolver.select(point, request.consumer()).injected().stream()
                        .anyMatch(each -> each.is(Lifetime.SCOPED) || each.is(Lifetime.TRANSIENT));
        return shortLived ? pointResolver.resolve(point, request) : null;
    }
}
