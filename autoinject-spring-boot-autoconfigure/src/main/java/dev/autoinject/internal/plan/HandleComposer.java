package dev.autoinject.internal.plan;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.Asker;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.KotlinDetector;

/** Composes a service's constructor, members and transient dependencies into one handle, which the JIT inlines whole. */
final class HandleComposer {
    /** Past this many constructions a dependency is called rather than inlined, so that diamonds cannot blow up. */
    private static final int INLINE_LIMIT = 48;

    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private final Resolution resolution;
    private final Plans plans;
    private final Function<ServiceDefinition, Planned> services;
    private final ServiceDefinition service;
    private final Plans.Generation generation;
    private int size = 1;
    private @Nullable String obstacle;

    HandleComposer(
            Resolution resolution,
            Plans plans,
            Function<ServiceDefinition, Planned> services,
            ServiceDefinition service,
            Plans.Generation generation) {
        this.resolution = resolution;
        this.plans = plans;
        this.services = services;
        this.service = service;
        this.generation = generation;
    }

    int size() {
        return size;
    }

    String obstacle() {
        return Objects.requireNonNull(obstacle);
    }

    /** Returns a {@code () -> Object}, or {@code null} if there is an {@link #obstacle()}. */
    @Nullable
    MethodHandle compose() {
        try {
            MethodHandle handle =
                    constructor(Objects.requireNonNull(resolution.models().constructorOf(service.type())));
            if (!service.type().isRecord()) {
                MethodHandle injectAll =
                        MethodHandles.dropArguments(MethodHandles.identity(service.type()), 1, Asker.class);
                List<MethodHandle> steps = new ArrayList<>();
                for (InjectedMember member :
                        resolution.models().of(service.type()).members()) {
                    MethodHandle step = member(member);
                    if (step != null) {
                        steps.add(0, step);
                    }
                }
                for (MethodHandle step : steps) {
                    injectAll = MethodHandles.foldArguments(
                            injectAll, step.asType(MethodType.methodType(void.class, service.type(), Asker.class)));
                }
                handle = steps.isEmpty() ? handle : MethodHandles.foldArguments(injectAll, handle);
            }
            return obstacle == null ? handle.asType(MethodType.methodType(Object.class, Asker.class)) : null;
        } catch (ReflectiveOperationException inaccessible) {
            obstacle = "it cannot be reached by a method handle: " + inaccessible.getMessage();
            return null;
        }
    }

    private MethodHandle constructor(InjectedMember constructor) throws ReflectiveOperationException {
        List<@Nullable MethodHandle> values = values(constructor);
        if (values.contains(null) && KotlinDetector.isKotlinType(service.type())) {
            obstacle = "Kotlin supplies default arguments to it";
        }
        return bind(LOOKUP.unreflectConstructor((Constructor<?>) constructor.member()), 0, values);
    }

    /** Returns an {@code (instance) -> any}, or {@code null} if the member is skipped. */
    private @Nullable MethodHandle member(InjectedMember member) throws ReflectiveOperationException {
        if (member.mode() != InjectedMember.Mode.ASSIGN) {
            obstacle = Names.of(member.member()) + " depends on what the field holds";
            return null;
        }
        List<@Nullable MethodHandle> values = values(member);
        if (!values.isEmpty() && values.stream().allMatch(Objects::isNull)) {
            return null;
        }
        return bind(
                member.member() instanceof Field field
                        ? LOOKUP.unreflectSetter(field)
                        : LOOKUP.unreflect((Method) member.member()),
                1,
                values);
    }

    /** Binds from the last parameter to the first, so that the first is evaluated first. */
    private static MethodHandle bind(MethodHandle target, int first, List<@Nullable MethodHandle> values) {
        MethodHandle bound = MethodHandles.dropArguments(target.asFixedArity(), first + values.size(), Asker.class);
        for (int i = values.size() - 1; i >= 0; i--) {
            MethodType type = MethodType.methodType(bound.type().parameterType(first + i), Asker.class);
            MethodHandle value = values.get(i);
            bound = MethodHandles.foldArguments(
                    bound, first + i, value == null ? MethodHandles.empty(type) : value.asType(type));
        }
        return bound;
    }

    private List<@Nullable MethodHandle> values(InjectedMember member) throws ReflectiveOperationException {
        List<@Nullable MethodHandle> values = new ArrayList<>();
        for (InjectionPoint point : member.points()) {
            values.add(value(point));
        }
        return values;
    }

    private @Nullable MethodHandle value(InjectionPoint point) throws ReflectiveOperationException {
        if (point.shape() == Shape.SINGLE) {
            Selection selection = resolution.selector().select(point, service.name());
            if (selection.outcome() == Selection.Outcome.NONE && !point.required()) {
                return null;
            }
            MethodHandle value =
                    selection.injected().size() == 1 ? value(selection.chosen().get(0), point) : null;
            if (value != null) {
                return value;
            }
        }
        if (obstacle == null) {
            obstacle = point.site().location() + " is resolved, or owned, anew for each instance";
        }
        return null;
    }

    private @Nullable MethodHandle value(Candidate candidate, InjectionPoint point)
            throws ReflectiveOperationException {
        ServiceDefinition dependency = candidate.service();
        if (candidate.external() != null) {
            return null;
        }
        if (dependency == null || dependency.lifetime() == Lifetime.SINGLETON) {
            return singleton(candidate, point);
        }
        Planned runtime = services.apply(dependency);
        if (dependency.lifetime() == Lifetime.SCOPED) {
            return LOOKUP.bind(
                            runtime,
                            "scopedFor",
                            MethodType.methodType(Object.class, InjectionPoint.class, Asker.class))
                    .bindTo(point);
        }
        Plan plan = runtime.isPlannedBy(plans) ? plans.planFor(runtime, generation) : null;
        if (plan == null || plan.handle() == null) {
            return null;
        }
        if (size + plan.size() > INLINE_LIMIT) {
            return LOOKUP.bind(plan, "runHandle", MethodType.methodType(Object.class, Asker.class));
        }
        size += plan.size();
        return plan.handle();
    }

    private @Nullable MethodHandle singleton(Candidate candidate, InjectionPoint point) {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        String name = candidate.name();
        if (!beanFactory.containsSingleton(name)
                || beanFactory.isCurrentlyInCreation(name)
                || !beanFactory.isSingleton(name)) {
            return null;
        }
        Object singleton = beanFactory.getBean(name);
        if (!point.element().toClass().isInstance(singleton)) {
            return null;
        }
        plans.watch(name);
        return MethodHandles.dropArguments(MethodHandles.constant(Object.class, singleton), 0, Asker.class);
    }
}
