package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.ServiceRequest;
import dev.autoinject.internal.injection.PendingInstance;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.Plan;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.DisposalOrder;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Creates the instances that Spring does not keep, hands their disposal to the owner, and decorates them. */
public final class InstanceFactory {
    private final DecoratorWrapping decorations;

    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;
    private final RuntimeRegistry runtimes;

    private final PlanCache plans;
    private final SpringPipeline pipeline;

    /** Creates a context's creator. */
    public InstanceFactory(
            DefaultListableBeanFactory beanFactory,
            ScopeManager scopes,
            RuntimeRegistry runtimes,
            PlanCache plans,
            SpringPipeline pipeline,
            ModelCache models) {
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.runtimes = runtimes;

        this.plans = plans;
        this.pipeline = pipeline;
        this.decorations = new DecoratorWrapping(beanFactory, models, scopes, runtimes, this);
    }

    PlanCache plans() {
        return plans;
    }

    /** Returns a singleton in its decorators. */
    public Object decorateSingleton(ServiceDefinition service, Object instance) {
        return decorations.decorateSingleton(runtimes.of(service), instance);
    }

    Object create(ServiceRuntime service, ServiceRequest request, @Nullable Object @Nullable [] arguments) {
        if (arguments == null && !service.assisted.isEmpty()) {
            ServiceDefinition definition = service.definition();
            throw Failures.of(
                    definition.lifetime() == Lifetime.TRANSIENT
                            ? Arguments.missing(definition.type().getName(), definition, service.assisted)
                            : Arguments.notTransient(definition.type()));
        }
        Plan plan = plans.planFor(service, plans.current());
        // What a constructor looks up must be known to be for a scoped service, or for something that lasts.
        if (plan != null
                && !plan.needsFrame()
                && !request.isLasting()
                && service.definition().lifetime() != Lifetime.SCOPED) {
            return plan.run(request.asHolder(), arguments);
        }
        return create(service, request, plan, null, arguments, null);
    }

    /** Makes a transient for whoever calls. Most plans need not know who that is, which spares them the thread's state. */
    Object createForCaller(ServiceRuntime service, PlanCache.Generation now, @Nullable Object @Nullable [] arguments) {
        Plan plan = plans.planFor(service, now);
        return plan != null && !plan.usesRequest()
                ? plan.run(null, arguments)
                : create(service, ServiceRequest.lookup(scopes, null), arguments);
    }

    Object createLayer(DecoratorLayers.Layer layer, Object inner, ServiceRequest request) {
        return create(
                layer.runtime(),
                request,
                plans.planFor(layer.runtime(), plans.current()),
                new PendingInstance.Wrapped(layer.decorator().inner(), inner),
                null,
                null);
    }

    /** Creates an instance with the factory of a call of {@code getBean}, which may carry arguments. */
    public Object createWith(ServiceRuntime service, ServiceRequest request, ObjectFactory<?> factory) {
        return create(service, request, null, null, null, factory);
    }

    /** Has a scope dispose an object of a service's class that something else has made, unless it does so already. */
    public void adopt(ServiceRuntime service, Object copy, Scope scope) {
        Object raw = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(copy), copy);
        if (scope.undisposed().stream().noneMatch(each -> each.instance() == raw)) {
            DestroyCallbacks.handOver(service, raw, beanFactory.getBeanPostProcessors(), scope, true);
        }
    }

    /** Returns the one instance of a default implementation. Spring keeps it, under a name that no type look-up sees. */
    Object singleton(ServiceRuntime service) {
        String name = service.definition().name();
        Object existing = beanFactory.getSingleton(name);
        return existing != null
                ? existing
                : scopes.singletonLock()
                        .call(() -> beanFactory.getSingleton(name, () -> createSingleton(service, name)));
    }

    private Object createSingleton(ServiceRuntime service, String name) {
        Frame frame = Frame.beginSingleton(scopes, null, SingletonOwner.after(beanFactory, scopes, name));
        try {
            Object instance = create(service, ServiceRequest.of(frame, null), null, null, null, null);
            // Nothing else would make Spring destroy this name, and so its owner, before its dependencies.
            beanFactory.registerDisposableBean(name, () -> {});
            return instance;
        } finally {
            frame.close();
        }
    }

    private Object create(
            ServiceRuntime service,
            ServiceRequest request,
            @Nullable Plan plan,
            PendingInstance.@Nullable Wrapped wrapped,
            @Nullable Object @Nullable [] arguments,
            @Nullable ObjectFactory<?> factory) {
        ServiceDefinition definition = service.definition();
        Frame outer = Frame.innermost(scopes);
        Failures.requireDepth(outer, 1, definition.type());
        // With other arguments a service may well make more of its own kind, as the nodes of a tree do.
        if (outer != null
                && (arguments == null || arguments.length == 0)
                && definition.lifetime() == Lifetime.TRANSIENT
                && definition.kind() != ServiceDefinition.Kind.UNOWNED
                && outer.isWithin(definition.name())) {
            throw service.cycle();
        }
        Owner inherited = request.owner();
        Orphans orphans = inherited == null ? new Orphans() : null;
        Owner owner = inherited == null ? Objects.requireNonNull(orphans) : inherited;
        PendingInstance creation = new PendingInstance(definition, wrapped, arguments, plan != null);
        Frame frame = Frame.begin(scopes, creation, request.holder(), owner);
        ServiceRequest self = ServiceRequest.of(frame, definition.name());
        try {
            Object instance = plan != null
                    ? plan.runIn(creation, self, wrapped == null ? arguments : new Object[] {wrapped.instance()})
                    : throughSpring(service, creation, factory);
            Object raw = creation.raw();
            if (raw != null && definition.kind() != ServiceDefinition.Kind.UNOWNED) {
                DestroyCallbacks.handOver(
                        service,
                        raw,
                        plan != null ? plan.destroyers() : pipeline.processors(),
                        owner,
                        request.holder() != Frame.Holder.SCOPE);
            }
            return decorations.decorate(service, instance, self);
        } catch (RuntimeException | Error failure) {
            if (orphans != null) {
                orphans.dispose(failure);
            }
            throw failure;
        } finally {
            frame.close();
            if (orphans != null) {
                orphans.leaveToCaller();
            }
        }
    }

    private Object throughSpring(ServiceRuntime service, PendingInstance creation, @Nullable ObjectFactory<?> factory) {
        if (factory != null) {
            creation.claim();
            return factory.getObject();
        }
        PlanCache.Generation generation = plans.current();
        Object instance = pipeline.create(service);
        plans.observe(service, generation, creation, instance);
        return instance;
    }

    /** Holds what is made with no owner, but only until it is known whether the caller will get it. */
    private static final class Orphans implements Owner {
        private final List<Disposal> made = new ArrayList<>(0);
        private volatile boolean left;

        @Override
        public void own(Disposal disposal) {
            if (!left) {
                made.add(disposal);
            }
        }

        void dispose(Throwable cause) {
            List<Throwable> failures = new ArrayList<>();
            DisposalOrder.run(List.copyOf(made), failures);
            failures.forEach(cause::addSuppressed);
        }

        void leaveToCaller() {
            left = true;
            made.clear();
        }
    }
}
