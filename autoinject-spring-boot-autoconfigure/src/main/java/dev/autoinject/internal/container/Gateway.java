package dev.autoinject.internal.container;

import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.lifetime.InstanceFactory;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.proxy.ScopeProxyFactory;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.MethodParameter;

/** All that an integration needs of the core: it opens and carries scopes, and supplies handlers' parameters. */
public final class Gateway {
    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final PointResolver points;
    private final RuntimeRegistry runtimes;
    private final Usage usage;
    private final InstanceFactory creator;

    Gateway(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            PointResolver points,
            RuntimeRegistry runtimes,
            InstanceFactory creator,
            Usage usage) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.points = points;
        this.runtimes = runtimes;
        this.creator = creator;
        this.usage = usage;
    }

    /**
     * Returns whether this context or an ancestor has a service, a module, an {@code @Inject} member or a holder of the injector. If not, integrations leave everything as it is. Ask once the definitions are complete, as they are when beans are post-processed.
     */
    public boolean isInUse() {
        return usage.isInUse();
    }

    /** Runs a short action now if the library is in use, else when it first is. */
    public void whenInUse(Runnable action) {
        usage.whenInUse(action);
    }

    /** Returns the current scope's instance of a scoped service, or a new one of a transient. */
    public Object instanceOf(ServiceDefinition service) {
        return runtimes.of(service).instance();
    }

    /** Has the current scope dispose an object of a service's class that another library has made. */
    public void disposeWithScope(ServiceDefinition service, Object copy) {
        creator.adopt(runtimes.of(service), copy, Objects.requireNonNull(scopes.current(), "no scope is open"));
    }

    public ScopeManager scopes() {
        return scopes;
    }

    public DefaultListableBeanFactory beanFactory() {
        return resolution.beanFactory();
    }

    public ModelCache models() {
        return resolution.models();
    }

    /** Returns this context's own services. */
    public Collection<ServiceDefinition> services() {
        return resolution.catalog().services();
    }

    /** Returns the proxy of a scoped or transient service. */
    public Object proxyOf(ServiceDefinition service) {
        return runtimes.of(service).proxy();
    }

    /** Returns what stands behind that proxy. */
    public ScopeProxyFactory.Target targetOf(ServiceDefinition service) {
        return runtimes.of(service);
    }

    /** Returns the service of this name, if this thread is making an instance of it that Spring will not keep. */
    public @Nullable ServiceDefinition serviceBeingMade(String name) {
        PendingInstance pending = inference.pendingInstance(name);
        return pending == null ? null : pending.service();
    }

    /** Returns the value of a handler's {@code @Inject} parameter, or {@code null} if an optional service is missing. */
    public @Nullable Object argumentFor(MethodParameter parameter) {
        usage.note();
        return points.lookUp(resolution.models().of(parameter), null);
    }
}
