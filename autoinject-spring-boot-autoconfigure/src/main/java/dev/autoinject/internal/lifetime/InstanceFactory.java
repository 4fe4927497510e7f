package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.CreationPath;
import dev.autoinject.internal.plan.Plan;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.CreationChain;
import dev.autoinject.internal.request.Lifespan;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Revision;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Creates the instances that Spring does not keep: scoped and transient services, decorators and default implementations.
 * Whichever {@link CreationPath} makes the object, the steps round it are the same: refuse a cycle, note the request on
 * the thread, hand the disposal to the request's owner, and wrap the object in its decorators.
 */
public final class InstanceFactory {
    private final DecoratorWrapping decorators;
    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final RuntimeRegistry runtimes;
    private final PlanCache plans;
    private final SpringPipeline pipeline;

    public InstanceFactory(
            DefaultListableBeanFactory beanFactory,
            ScopeManager scopes,
            RequestInference inference,
            RuntimeRegistry runtimes,
            PlanCache plans,
            SpringPipeline pipeline,
            ModelCache models) {
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.inference = inference;
        this.runtimes = runtimes;
        this.plans = plans;
        this.pipeline = pipeline;
        this.decorators = new DecoratorWrapping(beanFactory, models, scopes, inference, runtimes, this);
    }

    PlanCache plans() {
        return plans;
    }

    public Object decorateSingleton(ServiceDefinition service, Object instance) {
        return decorators.wrapSingleton(runtimes.of(service), instance);
    }

    Object create(ServiceRuntime service, ServiceRequest request, @Nullable Object @Nullable [] arguments) {
        ServiceDefinition definition = service.definition();
        if (arguments == null && !service.assisted.isEmpty()) {
            throw request.chain()
                    .failure(
                            definition.lifetime() == Lifetime.TRANSIENT
                                    ? Arguments.missing(definition.type().getName(), definition, service.assisted)
                                    : Arguments.notTransient(definition.type()));
        }
        Plan plan = plans.planFor(service, plans.current());
        // A constructor may look something up. For a scoped or a lasting consumer, the thread must then show whose it
        // is.
        if (plan != null
                && !plan.needsNotedRequest()
                && !request.isLasting()
                && definition.lifetime() != Lifetime.SCOPED) {
            return plan.run(request.injectedInto(null), arguments);
        }
        return create(service, request, PendingInstance.of(definition, arguments), planOrSpring(service, plan));
    }

    /** Makes a transient for a look-up. Most plans need not know who asks, which spares them reading the thread's state. */
    Object createForCaller(ServiceRuntime service, Revision now, @Nullable Object @Nullable [] arguments) {
        Plan plan = plans.planFor(service, now);
        return plan != null && !plan.usesRequest()
                ? plan.run(null, arguments)
                : create(service, inference.ofLookup(null), arguments);
    }

    Object createDecorator(DecoratorLayers.Layer layer, Object wrapped, ServiceRequest request) {
        ServiceRuntime decorator = layer.runtime();
        return create(
                decorator,
                request,
                PendingInstance.of(layer.decorator(), wrapped),
                planOrSpring(decorator, plans.planFor(decorator, plans.current())));
    }

    /** Makes a transient for a call of {@code getBean}, with the object factory that Spring prepared for that call. */
    public Object createForGetBean(ServiceRuntime service, ServiceRequest request, ObjectFactory<?> factory) {
        return create(service, request, PendingInstance.of(service.definition()), new WithinGetBean(factory, pipeline));
    }

    /** Has a scope dispose an object of a service's class that another library has made, unless it does so already. */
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
        ServiceRequest request = ServiceRequest.lasting(
                SingletonOwner.after(beanFactory, scopes, name),
                RequestInference.chain().afterBreak());
        ActiveRequest active = inference.beginSingleton(request);
        try {
            Object instance =
                    create(service, request, PendingInstance.of(service.definition()), throughSpring(service));
            // Nothing else would make Spring destroy this name, and so its owner, before its dependencies.
            beanFactory.registerDisposableBean(name, () -> {});
            return instance;
        } finally {
            active.end();
        }
    }

    private Object create(ServiceRuntime service, ServiceRequest request, PendingInstance pending, CreationPath path) {
        requireFiniteNesting(pending, request.chain());
        ProvisionalOwner provisional = request.owner() == null ? new ProvisionalOwner() : null;
        Owner owner = Objects.requireNonNull(provisional != null ? provisional : request.owner());
        ServiceRequest forDependencies = request.forDependenciesOf(service.subject, owner);
        ActiveRequest active = inference.begin(forDependencies, pending);
        try {
            Object instance = path.create(pending, forDependencies);
            Object raw = pending.raw();
            if (raw != null && service.definition().kind() != ServiceDefinition.Kind.UNOWNED) {
                DestroyCallbacks.handOver(service, raw, path.destroyers(), owner, request.lifespan() != Lifespan.SCOPE);
            }
            return decorators.wrap(service, instance, forDependencies);
        } catch (RuntimeException | Error failure) {
            if (provisional != null) {
                provisional.dispose(failure);
            }
            throw failure;
        } finally {
            active.end();
            if (provisional != null) {
                provisional.leaveToCaller();
            }
        }
    }

    /** Only a transient's cycle is found here. A scope finds its own instances' cycles, and Spring those of singletons. */
    private static void requireFiniteNesting(PendingInstance pending, CreationChain chain) {
        ServiceDefinition service = pending.service();
        chain.requireDepth(1, service.type());
        if (service.lifetime() == Lifetime.TRANSIENT
                && service.kind() != ServiceDefinition.Kind.UNOWNED
                && !pending.hasAssistedArguments()
                && chain.containsSinceLastBreak(service.name())) {
            throw chain.cycle(service.name(), service.type());
        }
    }

    private CreationPath planOrSpring(ServiceRuntime service, @Nullable Plan plan) {
        return plan != null ? plan : throughSpring(service);
    }

    private CreationPath throughSpring(ServiceRuntime service) {
        return new ThroughSpring(service, pipeline, plans);
    }

    /** Spring's whole pipeline. What it does to the instance is the evidence from which a plan is later compiled. */
    private record ThroughSpring(ServiceRuntime service, SpringPipeline pipeline, PlanCache plans)
            implements CreationPath {
        @Override
        public Object create(PendingInstance pending, ServiceRequest request) {
            Revision revision = plans.current();
            Object instance = pipeline.create(service);
            plans.observe(service, revision, pending, instance);
            return instance;
        }

        @Override
        public List<BeanPostProcessor> destroyers() {
            return pipeline.processors();
        }
    }

    /** The rest of Spring's pipeline, for a caller of {@code getBean} who has entered it already. */
    private record WithinGetBean(ObjectFactory<?> factory, SpringPipeline pipeline) implements CreationPath {
        @Override
        public Object create(PendingInstance pending, ServiceRequest request) {
            pending.beginInSpring();
            return factory.getObject();
        }

        @Override
        public List<BeanPostProcessor> destroyers() {
            return pipeline.processors();
        }
    }
}
