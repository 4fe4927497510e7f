package dev.autoinject.internal.lifetime;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.ServiceInstances;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@link ServiceRuntime} of each of one context's services, and gives instances according to their lifetime.
 */
public final class RuntimeRegistry implements ServiceInstances {
    private final Map<String, ServiceRuntime> runtimes = new ConcurrentHashMap<>();
    private final AtomicInteger nextSlot = new AtomicInteger();
    private final @Nullable RuntimeRegistry parent;
    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final InstanceOrProxy instanceOrProxy;
    private final Supplier<InstanceFactory> creator;

    /** The instance factory needs this registry too, so it is asked for only later. */
    public RuntimeRegistry(
            @Nullable RuntimeRegistry parent,
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            InstanceOrProxy instanceOrProxy,
            Supplier<InstanceFactory> creator) {
        this.parent = parent;
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.instanceOrProxy = instanceOrProxy;
        this.creator = creator;
    }

    /** Returns the state of a service, which lives in the context that defines it. */
    public ServiceRuntime of(ServiceDefinition service) {
        ServiceRuntime known = runtimes.get(service.name());
        if (known != null && known.definition().type() == service.type()) {
            return known;
        }
        if (parent != null && service.kind().isBean() && resolution.catalog().local(service.name()) == null) {
            return parent.of(service);
        }
        ServiceRuntime created = new ServiceRuntime(
                resolution, scopes, inference, creator.get(), instanceOrProxy, service, nextSlot.getAndIncrement());
        // Two class loaders can define one name; the second class then goes without a plan.
        return known != null
                ? created
                : Objects.requireNonNullElse(runtimes.putIfAbsent(service.name(), created), created);
    }

    @Override
    public Object instanceOf(ServiceDefinition service, InjectionPoint point, ServiceRequest request) {
        ServiceRuntime runtime = of(service);
        return switch (service.lifetime()) {
            case SINGLETON -> creator.get().singleton(runtime);
            case TRANSIENT -> runtime.create(request);
            case SCOPED -> runtime.scopedFor(point, request);
        };
    }

    @Override
    public boolean getsInstance(ServiceDefinition service, ServiceRequest request) {
        return InstanceOrProxy.getsInstance(service, request);
    }

    @Override
    public boolean takesArguments(ServiceDefinition service) {
        return service.lifetime() == Lifetime.TRANSIENT && !of(service).assisted.isEmpty();
    }

    @Override
    public Object create(ServiceDefinition service, ServiceRequest request, @Nullable Object[] arguments) {
        ServiceRuntime runtime = of(service);
        Arguments.requireFit(service, runtime.assisted, arguments);
        return runtime.create(request, arguments);
    }

    @Override
    public Owner lastingOwner(String name) {
        return SingletonOwner.after(resolution.beanFactory(), scopes, name);
    }
}
