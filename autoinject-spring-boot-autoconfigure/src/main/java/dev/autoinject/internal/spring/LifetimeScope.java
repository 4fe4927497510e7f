package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.lifetime.InstanceFactory;
import dev.autoinject.internal.lifetime.InstanceOrProxy;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Resolution;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.ObjectFactory;

/** Answers Spring when it wants a scoped or transient service: for {@code @Autowired}, {@code getBean} and the like. */
public final class LifetimeScope implements org.springframework.beans.factory.config.Scope {
    /** The Spring scope of scoped services. */
    public static final String SCOPED = "autoinject-scoped";

    /** The Spring scope of transient services. Prototypes would not be disposed. */
    public static final String TRANSIENT = "autoinject-transient";

    private final InstancesByClass byClass;
    private final Resolution resolution;

    private final RequestInference inference;
    private final RuntimeRegistry runtimes;
    private final InstanceFactory creator;
    private final InstanceOrProxy instanceOrProxy;

    public LifetimeScope(
            Resolution resolution,
            RequestInference inference,
            RuntimeRegistry runtimes,
            InstanceFactory creator,
            InstanceOrProxy instanceOrProxy) {
        this.resolution = resolution;

        this.inference = inference;
        this.runtimes = runtimes;
        this.creator = creator;
        this.instanceOrProxy = instanceOrProxy;
        this.byClass = new InstancesByClass(
                service -> instanceOrProxy.forConversion(service, inference.ofUnknownCaller(null)));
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
            // Spring tells a scope of getBean's arguments only by capturing them in the object factory.
            @Nullable Object[] arguments = Reliance.GET_BEAN_ARGUMENTS.require().capturedBy(factory, Object[].class);
            return arguments == null ? service.create(request) : runtimes.create(definition, request, arguments);
        }
        if (definition.lifetime() == Lifetime.TRANSIENT) {
            return creator.createForGetBean(service, request, factory);
        }
        Object answer = instanceOrProxy.forGetBean(service, request);
        if (answer instanceof ScopeProxy && !service.hasClassProxy()) {
            byClass.add(answer, service);
        }
        return answer;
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
