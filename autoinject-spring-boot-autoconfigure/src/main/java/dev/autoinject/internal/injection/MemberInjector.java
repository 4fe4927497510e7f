package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.PointChecks;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Calls constructors, sets fields and calls methods with injected values. */
public final class MemberInjector {
    private final StaticInjector statics;

    private final Catalog catalog;
    private final ModelCache models;
    private final CandidateResolver resolver;
    private final PointResolver points;
    private final RequestInference inference;
    private final ServiceInstances services;

    public MemberInjector(
            Resolution resolution,
            PointResolver points,
            ScopeManager scopes,
            RequestInference inference,
            ServiceInstances services) {
        this.catalog = resolution.catalog();
        this.models = resolution.models();
        this.resolver = resolution.resolver();
        this.points = points;
        this.inference = inference;
        this.services = services;
        this.statics = new StaticInjector(this, scopes, inference, services);
    }

    /** Returns the injector of static members, which are injected before any instance's. */
    public StaticInjector statics() {
        return statics;
    }

    /** Calls the constructor of a bean that Spring's pipeline is creating. */
    public Object construct(Class<?> type, String beanName) {
        ServiceRequest request = inference.ofBean(beanName, type);
        PendingInstance pending = inference.pendingInstance(beanName);
        ServiceDefinition service = pending != null ? pending.service() : catalog.local(beanName);
        InjectedMember constructor =
                service != null && service.type() == type ? models.constructorOf(service) : models.constructorOf(type);
        if (constructor == null) {
            throw request.chain()
                    .failure(
                            Objects.requireNonNull(models.of(type).constructor().problem())
                                    .get());
        }
        if (pending == null || !pending.isPlanned()) {
            request.chain().requireNoError(PointChecks.of(constructor.points()));
        }
        @Nullable Object[] arguments = new Object[constructor.points().size()];
        int given = 0;
        for (int i = 0; i < arguments.length; i++) {
            InjectionPoint point = constructor.points().get(i);
            if (pending != null && pending.gives(point)) {
                arguments[i] = Objects.requireNonNull(pending.arguments())[given++];
            } else if (point.isAssisted()) {
                throw request.chain().failure(Arguments.notTransient(type));
            } else {
                arguments[i] = points.resolve(point, request);
            }
        }
        Object instance = BeanUtils.instantiateClass((Constructor<?>) constructor.member(), arguments);
        if (pending != null) {
            pending.constructed(instance);
        }
        return instance;
    }

    /** Returns the model of a bean's class, with the type arguments if the bean is a closed form. */
    public ClassModel modelOf(Class<?> type, @Nullable String beanName) {
        return catalog.modelOf(type, beanName, models);
    }

    /** Injects an object that the library did not make, and whose lifetime it does not know. */
    public void injectForeign(Object target, @Nullable String beanName, boolean skipMixed) {
        Object real = unwrap(target);
        Class<?> type = real.getClass();
        ServiceRequest request = inference
                .ofUnmanagedObject(type, beanName)
                .forDependenciesOf(Subject.of(beanName == null ? type.getName() : beanName, type));
        ActiveRequest active = inference.begin(request);
        try {
            inject(real, request.injectedInto(beanName), skipMixed);
        } finally {
            active.end();
        }
    }

    /** Injects the members of an object whose request has been noted with {@link RequestInference}. */
    public void inject(Object target, ServiceRequest request, boolean skipMixed) {
        inject(target, request, skipMixed, null);
    }

    private void inject(Object target, ServiceRequest request, boolean skipMixed, @Nullable Set<Object> injected) {
        ClassModel model = modelOf(target.getClass(), request.consumer());
        request.chain().requireNoError(model.findings());
        statics.inject(model);
        Set<Object> seen = injected;
        for (InjectedMember member : model.members()) {
            if (member.mode() == InjectedMember.Mode.PART) {
                if (seen == null) {
                    seen = Collections.newSetFromMap(new IdentityHashMap<>());
                    seen.add(target);
                }
                injectPart(target, member, request, seen);
            } else if (!skipMixed || !model.mixed().contains(member.member())) {
                injectMember(target, member, request);
            }
        }
    }

    void injectPart(@Nullable Object target, InjectedMember member, ServiceRequest holder, Set<Object> seen) {
        ServiceRequest request = holder.injectedInto(null);
        Field field = (Field) member.member();
        Object part = ReflectionUtils.getField(field, target);
        if (part == null) {
            if (Modifier.isFinal(field.getModifiers())) {
                throw request.chain()
                        .failure(Finding.invalid(
                                Names.of(field),
                                "This @InjectInto field is final and null.",
                                "give it a value, or remove final."));
            }
            Class<?> type = member.points().get(0).type().toClass();
            part = services.instanceOf(
                    catalog.unregistered(type, ServiceDefinition.Kind.PART),
                    member.points().get(0),
                    request);
            seen.add(unwrap(part));
            ReflectionUtils.setField(field, target, part);
        } else if (!(part instanceof ScopeProxy) && seen.add(unwrap(part))) {
            request.chain().requireDepth(1, part.getClass());
            Object real = unwrap(part);
            ServiceRequest inPart = request.forDependenciesOf(Subject.of(Names.of(field), real.getClass()))
                    .injectedInto(null);
            ActiveRequest active = inference.begin(inPart);
            try {
                inject(real, inPart, false, seen);
            } finally {
                active.end();
            }
        }
    }

    public void injectMember(@Nullable Object target, InjectedMember member, ServiceRequest request) {
        if (member.member() instanceof Field field) {
            InjectionPoint point = member.points().get(0);
            if ((member.mode() == InjectedMember.Mode.KEEP_EXISTING && holdsValue(field, target))
                    || (point.site().origin() == Site.Origin.IMPLICIT
                            && resolver.select(point, request.consumer()).isEmpty())) {
                return;
            }
            Object value = points.resolve(point, request);
            if (value != null
                    && !(value instanceof Optional<?> optional && optional.isEmpty() && holdsValue(field, target))) {
                ReflectionUtils.setField(field, target, value);
            }
            return;
        }
        @Nullable
        Object[] arguments = member.points().stream()
                .map(point -> points.resolve(point, request))
                .toArray();
        if (arguments.length == 0 || Arrays.stream(arguments).anyMatch(Objects::nonNull)) {
            call(target, (Method) member.member(), arguments);
        }
    }

    /** Calls a method with arguments that are looked up for this call. */
    public @Nullable Object invoke(@Nullable Object target, Method method) {
        InjectedMember member = models.of(
                method,
                target == null ? method.getDeclaringClass() : ClassUtils.getUserClass(target),
                Site.Origin.DECLARED);
        RequestInference.chain().requireNoError(PointChecks.of(member.points()));
        return call(
                target,
                (Method) member.member(),
                member.points().stream()
                        .map(point -> points.lookUp(point, null))
                        .toArray());
    }

    private static @Nullable Object call(@Nullable Object target, Method method, @Nullable Object[] arguments) {
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] == null) {
                arguments[i] = zeroOf(method.getParameterTypes()[i]);
            }
        }
        return ReflectionUtils.invokeMethod(method, target, arguments);
    }

    private static boolean holdsValue(Field field, @Nullable Object target) {
        return !Objects.equals(zeroOf(field.getType()), ReflectionUtils.getField(field, target));
    }

    private static @Nullable Object zeroOf(Class<?> type) {
        return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
    }

    private static Object unwrap(Object object) {
        Object target = AopProxyUtils.getSingletonTarget(object);
        return target == null ? object : unwrap(target);
    }
}
