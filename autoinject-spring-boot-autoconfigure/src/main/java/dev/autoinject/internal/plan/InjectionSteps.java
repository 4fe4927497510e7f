package dev.autoinject.internal.plan;

import dev.autoinject.Inject;
import dev.autoinject.internal.injection.MemberInjector;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.DependencyReader;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.InstanceSupplier;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.KotlinDetector;

/** Composes the calls of a service's constructor, and the steps that inject its members. */
@SuppressWarnings("ReferenceEquality")
final class InjectionSteps {
    /** The type of a step that injects an instance. */
    static final MethodType STEP =
            MethodType.methodType(void.class, Object.class, ServiceRequest.class, Object[].class);

    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private final PlanCache.Toolkit toolkit;
    private final ModelCache models;
    private final MemberInjector members;
    private final ServiceDefinition service;
    private final PointHandles points;
    private final PlanDraft draft;

    InjectionSteps(PlanCache.Toolkit toolkit, ServiceDefinition service, PointHandles points, PlanDraft draft) {
        this.toolkit = toolkit;
        this.models = toolkit.resolution().models();
        this.members = toolkit.members();
        this.service = service;
        this.points = points;
        this.draft = draft;
    }

    /** Returns an {@code (ServiceRequest, Object[]) -> Object}. A decorator's one argument is what it wraps. */
    MethodHandle constructor(RootBeanDefinition definition) throws IllegalAccessException {
        InjectedMember constructor = Objects.requireNonNull(models.constructorOf(service));
        if (definition.getInstanceSupplier() instanceof InstanceSupplier<?> supplier
                && supplier instanceof DependencyReader.Constructing constructing
                && !constructing.onlyConstructs()) {
            draft.needsNotedRequest("code that Spring AOT generated injects it");
            RegisteredBean bean = RegisteredBean.of(toolkit.resolution().beanFactory(), service.name());
            return MethodHandles.foldArguments(
                    MethodHandles.dropArguments(
                            Handles.of(registered -> supplier.get((RegisteredBean) registered)), 1, Handles.CONTEXT),
                    Handles.constant(bean));
        }
        if (KotlinDetector.isKotlinType(service.type())
                && !constructor.points().stream().allMatch(InjectionPoint::required)) {
            draft.needsNotedRequest("Kotlin may supply default arguments to it");
            MemberInjector generic = members;
            ServiceDefinition made = service;
            return Handles.value(request -> generic.construct(made.type(), made.name()));
        }
        List<MethodHandle> values = new ArrayList<>();
        int argument = 0;
        for (InjectionPoint point : constructor.points()) {
            values.add(
                    point.isAssisted() || isWrapped(point)
                            ? argument(argument++)
                            : points.any(point).handle());
        }
        return Handles.call(LOOKUP.unreflectConstructor((Constructor<?>) constructor.member()), 0, values)
                .asType(MethodType.methodType(Object.class, Handles.CONTEXT));
    }

    private boolean isWrapped(InjectionPoint point) {
        return service.kind() == ServiceDefinition.Kind.DECORATOR
                && toolkit.resolution().catalog().decorators().stream()
                        .anyMatch(each -> each.inner().equals(point));
    }

    private static MethodHandle argument(int index) {
        return MethodHandles.dropArguments(
                MethodHandles.insertArguments(MethodHandles.arrayElementGetter(Object[].class), 1, index),
                0,
                ServiceRequest.class);
    }

    /** Returns the steps for the library's own members. */
    List<MethodHandle> ownMembers() throws IllegalAccessException {
        MemberInjector generic = members;
        List<InjectedMember> all = models.of(service).members();
        if (all.stream().anyMatch(member -> member.mode() == InjectedMember.Mode.PART)) {
            draft.needsNotedRequest("it has @InjectInto fields");
            return List.of(step((target, request) -> generic.inject(target, request, false)));
        }
        List<MethodHandle> steps = new ArrayList<>();
        for (InjectedMember member : all) {
            List<PointHandles.Value> values =
                    member.mode() == InjectedMember.Mode.ASSIGN ? directValues(member.points()) : null;
            if (values != null
                    && !values.isEmpty()
                    && values.stream().allMatch(value -> value == PointHandles.ABSENT)) {
                continue;
            }
            // A method whose arguments are all null is not called.
            if (values != null
                    && (member.member() instanceof Field
                            || values.isEmpty()
                            || !values.stream().allMatch(PointHandles.Value::nullable))) {
                steps.add(assign(member.member(), values));
            } else {
                draft.needsNotedRequest(Names.of(member.member()) + " is resolved anew for each instance");
                steps.add(step((target, request) -> generic.injectMember(target, member, request)));
            }
        }
        return steps;
    }

    /** Returns the step for a member that {@code @Autowired}'s post-processor would inject, unless only that can. */
    @Nullable
    MethodHandle springsMember(Member member) throws IllegalAccessException {
        List<InjectionPoint> wanted = member instanceof Field field
                ? List.of(InjectionPoint.read(Site.of(field, service.type(), Site.Origin.SPRING), null))
                : InjectedMember.of((Method) member, service.type(), Site.Origin.SPRING)
                        .points();
        boolean plain = wanted.stream()
                .allMatch(point -> (member instanceof Field || point.required())
                        && point.shape() != Shape.BROADCAST
                        && Objects.requireNonNull(point.site().descriptor()).getAnnotation(Inject.class) == null);
        List<PointHandles.Value> values = plain ? directValues(wanted) : null;
        if (values == null
                || !((AccessibleObject) member).trySetAccessible()
                || (member instanceof Field && Modifier.isFinal(member.getModifiers()))) {
            return null;
        }
        return assign(member, values);
    }

    private @Nullable List<PointHandles.Value> directValues(List<InjectionPoint> wanted) {
        List<PointHandles.Value> values = new ArrayList<>();
        for (InjectionPoint point : wanted) {
            PointHandles.Value value = points.direct(point);
            if (value == null) {
                return null;
            }
            values.add(value);
        }
        return values;
    }

    private static MethodHandle assign(Member member, List<PointHandles.Value> values) throws IllegalAccessException {
        MethodHandle target =
                member instanceof Field field ? LOOKUP.unreflectSetter(field) : LOOKUP.unreflect((Method) member);
        if (member instanceof Field && values.get(0).nullable()) {
            MethodType type = MethodType.methodType(void.class, Object.class, Object.class);
            target = MethodHandles.guardWithTest(
                    Handles.test((instance, value) -> value != null), target.asType(type), MethodHandles.empty(type));
        }
        return Handles.call(
                        target,
                        1,
                        values.stream().map(PointHandles.Value::handle).toList())
                .asType(STEP);
    }

    private static MethodHandle step(BiConsumer<Object, ServiceRequest> step) {
        MethodHandle handle = Handles.of((target, request) -> {
            step.accept(target, (ServiceRequest) request);
            return null;
        });
        return MethodHandles.dropArguments(handle, 2, Object[].class).asType(STEP);
    }
}
