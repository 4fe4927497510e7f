package dev.autoinject.internal.plan;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.CollectionBuilder;
import dev.autoinject.internal.injection.ImplementedFactory;
import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.injection.ValueFetcher;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.PointDescriptor;
import dev.autoinject.internal.resolution.Revision;
import dev.autoinject.internal.resolution.Selection;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.SimpleTypeConverter;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Finds the direct way to the value of an injection point: a constant, a scope's instance, or another plan. */
@SuppressWarnings("ReferenceEquality")
final class PointHandles {
    /** Past this size a dependency is called rather than inlined, so that diamonds cannot blow up. */
    private static final int INLINE_LIMIT = 48;

    /** The value of an optional point that nothing serves. */
    static final Value ABSENT = new Value(Handles.constant(null), true);

    private final PlanCache.Toolkit toolkit;
    private final DefaultListableBeanFactory beanFactory;
    private final CandidateResolver resolver;
    private final PlanCache plans;
    private final String consumer;
    private final Revision revision;
    private final PlanDraft draft;

    /** An {@code (ServiceRequest, Object[]) -> Object}, and whether it may return {@code null}. */
    record Value(MethodHandle handle, boolean nullable) {}

    PointHandles(
            PlanCache.Toolkit toolkit, PlanCache plans, ServiceDefinition service, Revision revision, PlanDraft draft) {
        this.toolkit = toolkit;
        this.beanFactory = toolkit.resolution().beanFactory();
        this.resolver = toolkit.resolution().resolver();
        this.plans = plans;
        this.consumer = service.name();
        this.revision = revision;
        this.draft = draft;
    }

    /** Returns the direct way, or else the way that every instance could take. */
    Value any(InjectionPoint point) {
        Value direct = direct(point);
        if (direct != null) {
            return direct;
        }
        resolvedAnew(point);
        PointResolver points = toolkit.points();
        return new Value(Handles.value(request -> points.resolve(point, request)), true);
    }

    void resolvedAnew(InjectionPoint point) {
        draft.needsNotedRequest(point.site().location() + " is resolved anew for each instance");
    }

    /** Returns the direct way, if there is one. */
    @Nullable
    Value direct(InjectionPoint point) {
        if (point.constant() != null) {
            return certain(Handles.constant(point.constant()));
        }
        if (point.core() != point) {
            return null;
        }
        Selection selection = select(point);
        return switch (selection.outcome()) {
            // Nothing tells of a new alias.
            case NONE -> point.required() || point.name() != null ? null : ABSENT;
            case ONE, FALLBACK ->
                point.shape() == Shape.SINGLE
                        ? certain(candidate(selection.chosen().get(0), point))
                        : null;
            case MANY -> point.shape() == Shape.KEYED_MAP ? null : certain(collection(selection.chosen(), point));
            case BY_SPRING -> bySpring(point);
            case SCOPE_VALUE -> scopeValue(point);
            case AMBIGUOUS, UNKNOWN -> null;
        };
    }

    private Value scopeValue(InjectionPoint point) {
        ValueFetcher values = toolkit.points().values();
        draft.usesRequest = true;
        return new Value(Handles.value(request -> values.forPoint(point, request)), !point.required());
    }

    private static @Nullable Value certain(@Nullable MethodHandle handle) {
        return handle == null ? null : new Value(handle, false);
    }

    private Selection select(InjectionPoint point) {
        CandidateResolver asked = resolver;
        String name = consumer;
        Selection selection = asked.select(point, name);
        draft.assumptions.add(() -> {
            Selection now = asked.select(point, name);
            return now.outcome() == selection.outcome() && now.chosen().equals(selection.chosen());
        });
        return selection;
    }

    private @Nullable Value bySpring(InjectionPoint point) {
        DependencyDescriptor descriptor = Objects.requireNonNull(point.site().descriptor());
        Object suggested =
                beanFactory.getAutowireCandidateResolver().getSuggestedValue(new PointDescriptor(point, point.type()));
        if (suggested instanceof String text && beanFactory.getTypeConverter() instanceof SimpleTypeConverter) {
            draft.costs.add(point.site().location() + " reads its property for each instance");
            Placeholder placeholder = new Placeholder(beanFactory, consumer, descriptor, text);
            return new Value(Handles.value(request -> placeholder.read()), true);
        }
        Class<?> type = point.type().toClass();
        if (suggested != null
                || !type.isInterface()
                || !type.getName().matches("(org\\.springframework|jakarta\\.servlet)\\..*")) {
            return null;
        }
        Object value = toolkit.points().resolve(point, nobody());
        // What it looks up while it is made must be disposed if it then fails.
        draft.notesRequest |= BeanFactory.class.isAssignableFrom(type);
        return value != null && isSameForAll(value) ? certain(Handles.constant(value)) : null;
    }

    /** The context is; and so is Spring's proxy of the request, which looks for the current one on each call. */
    private static boolean isSameForAll(Object value) {
        return value instanceof BeanFactory
                || (Proxy.isProxyClass(value.getClass())
                        && Proxy.getInvocationHandler(value)
                                .getClass()
                                .getName()
                                .endsWith("AutowireUtils$ObjectFactoryDelegatingInvocationHandler"));
    }

    private @Nullable MethodHandle collection(List<Candidate> candidates, InjectionPoint point) {
        if (!CollectionBuilder.canBePlanned(point, candidates) || candidates.size() > INLINE_LIMIT) {
            return null;
        }
        List<MethodHandle> elements = new ArrayList<>();
        for (Candidate candidate : candidates) {
            MethodHandle element = candidate(candidate, point);
            if (element == null) {
                return null;
            }
            elements.add(element);
        }
        CollectionBuilder builder = new CollectionBuilder(beanFactory, point, candidates);
        MethodHandle gather = Handles.of(instances -> builder.buildAgain((Object[]) instances))
                .asType(MethodType.methodType(Object.class, Object[].class));
        return Handles.call(gather.asCollector(Object[].class, elements.size()), 0, elements);
    }

    private @Nullable MethodHandle candidate(Candidate candidate, InjectionPoint point) {
        ServiceDefinition dependency = candidate.service();
        if (candidate.external() != null) {
            return null;
        }
        if (dependency == null || dependency.lifetime() == Lifetime.SINGLETON) {
            return singleton(candidate, point);
        }
        PlannableService runtime = toolkit.services().apply(dependency);
        if (dependency.lifetime() == Lifetime.SCOPED) {
            draft.usesRequest = true;
            return Handles.value(request -> runtime.scopedFor(point, request));
        }
        Plan plan = runtime.isPlannedBy(plans) ? plans.planFor(runtime, revision) : null;
        if (plan == null || plan.needsNotedRequest()) {
            draft.needsNotedRequest(point.site().location() + " is created, and owned, in a step of its own");
            return Handles.value(runtime::create);
        }
        return inline(runtime, plan, point);
    }

    private MethodHandle inline(PlannableService runtime, Plan plan, InjectionPoint point) {
        PlanCache all = plans;
        draft.assumptions.add(() -> all.planFor(runtime, all.current()) == plan);
        draft.usesRequest |= plan.usesRequest;
        if (!plan.costs.isEmpty()) {
            draft.costs.add(point.site().location() + " has costs of its own");
        }
        if (draft.size + plan.size > INLINE_LIMIT) {
            return Handles.value(request -> plan.run(request, null));
        }
        draft.size += plan.size;
        return plan.whole;
    }

    private @Nullable MethodHandle singleton(Candidate candidate, InjectionPoint point) {
        String name = candidate.name();
        String bean = BeanFactoryUtils.transformedBeanName(name);
        // Watched first, so that it cannot be destroyed unnoticed in between.
        if (!beanFactory.containsSingleton(bean)
                || !plans.watch(bean)
                || !beanFactory.containsSingleton(bean)
                || beanFactory.isCurrentlyInCreation(bean)
                || !beanFactory.isSingleton(name)
                || maySpringKeepAnother(bean, point)) {
            return null;
        }
        Object singleton = toolkit.fetcher().element(candidate, point, nobody());
        if (singleton == null) {
            return null;
        }
        // What it looks up while it is made must be known to be for it.
        draft.notesRequest |= singleton instanceof Injector || singleton instanceof ImplementedFactory;
        return Handles.constant(singleton);
    }

    /** Spring stays with the bean that it first chose for a member, also when a better one has been registered since. */
    private boolean maySpringKeepAnother(String bean, InjectionPoint point) {
        return point.site().origin() == Site.Origin.SPRING
                && point.shape() == Shape.SINGLE
                && !List.of(beanFactory.getDependenciesForBean(consumer)).contains(bean)
                && resolver.assignableTo(point.type().toClass()).size() > 1;
    }

    private ServiceRequest nobody() {
        return ServiceRequest.forSharedValue(consumer);
    }
}
