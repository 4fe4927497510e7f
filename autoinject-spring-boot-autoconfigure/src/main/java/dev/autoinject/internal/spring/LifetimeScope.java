package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.lifetime.InstanceFactory;
import dev.autoinject.internal.lifetime.InstanceOrProxy;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.request.GetBeanCall;
import dev.autoinject.internal.request.Lifespan;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.ObjectFactory;

/** Answers Spring when it wants a scoped or transient service: for {@code @Autowired}, {@code getBean} and the like. */
public final class LifetimeScope implements org.springframework.beans.factory.config.Scope {
    /** The Spring scope of scoped services. */
    public static final String SCOPED = "autoinject-scoped";

    /** The Spring scope of transient services. Prototypes would not be disposed. */
    public static final String TRANSIENT = "autoinject-transient";

    private final InstancesByClass byClass = new InstancesByClass(this::instanceByClass);
    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final RuntimeRegistry runtimes;
    private final InstanceFactory creator;
    private final InstanceOrProxy instanceOrProxy;

    /** Creates a context's Spring scope. */
    public LifetimeScope(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            RuntimeRegistry runtimes,
            InstanceFactory creator,
            InstanceOrProxy instanceOrProxy) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.runtimes = runtimes;
        this.creator = creator;
        this.instanceOrProxy = instanceOrProxy;
        resolution.beanFactory().addPropertyEditorRegistrar(byClass);
    }

    @Override
    public Object get(String name, ObjectFactory<?> factory) {
        ServiceDefinition definition = resolution.catalog().local(name);
        if (definition == null) {
            throw new BeanCreationException(
                    name, "This scope is only for services; put @Service(lifetime = ...) on the class instead");
        }
        ServiceRuntime service = runtimes.of(definition);
        PendingInstance pending = inference.pendingInstance();
        if (pending != null && pending.service().equals(definition) && pending.beginInSpring()) {
            return factory.getObject();
        }
        ServiceRequest request = inference.ofGetBean(definition.lifetime() == Lifetime.SCOPED
                && resolution.models().proxyOf(definition.type()).controller());
        if (runtimes.takesArguments(definition)) {
            @Nullable Object[] arguments = GetBeanArguments.of(factory);
            return arguments == null ? service.create(request) : runtimes.create(definition, request, arguments);
        }
        if (definition.lifetime() == Lifetime.TRANSIENT) {
            return creator.createForGetBean(service, request, factory);
        }
        return request.lifespan() == Lifespan.SCOPE ? service.instance() : forStranger(service, request);
    }

    /** Callers of {@code getBean} often keep what they get, so it is the proxy wherever one can be had. */
    private Object forStranger(ServiceRuntime service, ServiceRequest request) {
        if (service.hasClassProxy()) {
            return service.proxy();
        }
        Wording.Obstacle obstacle = resolution.diagnoses().obstacleTo(service.definition(), Object.class);
        if (scopes.current() == null) {
            return obstacle == null
                    ? service.proxy()
                    : instanceOrProxy.forWantOfProxy(
                            service, obstacle, InstanceOrProxy.holderOfLookup(), request.isLasting());
        }
        GetBeanCall call = inference.getBeanCall();
        if (call.kind() == GetBeanCall.Kind.BY_TYPE && !request.isLasting()) {
            // Spring swallows what a conversion throws, so a failure to create the instance has to show here.
            service.instance();
        }
        if (obstacle == null || call.kind() == GetBeanCall.Kind.BY_TYPE) {
            return byClass.proxyOf(service);
        }
        return instanceOrProxy.forWantOfProxy(
                service,
                obstacle,
                request.isLasting() ? InstanceOrProxy.holderOfLookup() : call.caller(),
                request.isLasting() && call.caller().startsWith("org.springframework.beans."));
    }

    private Object instanceByClass(ServiceRuntime service) {
        Wording.Obstacle obstacle =
                resolution.models().proxyOf(service.definition().type()).obstacle();
        return obstacle != null && inference.ofUnknownCaller(null).isLasting()
                ? instanceOrProxy.forWantOfProxy(service, obstacle, InstanceOrProxy.holderOfLookup(), false)
                : service.instance();
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback) {
        // The instance's owner disposes it, in dependency order and without swallowing failures.
    }

    @Override
    public @Nullable Object remove(String name) {
        throw new UnsupportedOperationException(
                "The service '" + name + "' is disposed with its scope, and cannot be removed from it");
    }

    @Override
    public @Nullable Object resolveContextualObject(String key) {
        return null;
    }

    @Override
    public @Nullable String getConversationId() {
        return null;
    }
}
