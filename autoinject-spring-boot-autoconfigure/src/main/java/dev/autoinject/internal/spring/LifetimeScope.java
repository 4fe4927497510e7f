package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.Creation;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.lifetime.Creator;
import dev.autoinject.internal.lifetime.Runtimes;
import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.Models;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scopes;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.ObjectFactory;

/** Answers Spring when it wants a scoped or transient service: for {@code @Autowired}, {@code getBean} and the like. */
public final class LifetimeScope implements org.springframework.beans.factory.config.Scope {
    /** The Spring scope of scoped services. */
    public static final String SCOPED = "autoinject-scoped";

    /** The Spring scope of transient services. Prototypes would not be disposed. */
    public static final String TRANSIENT = "autoinject-transient";

    private final Catalog catalog;
    private final Models models;
    private final Diagnoses diagnoses;
    private final Scopes scopes;
    private final Runtimes runtimes;
    private final Creator creator;

    /** Creates a context's Spring scope. */
    public LifetimeScope(
            Catalog catalog, Models models, Diagnoses diagnoses, Scopes scopes, Runtimes runtimes, Creator creator) {
        this.catalog = catalog;
        this.models = models;
        this.diagnoses = diagnoses;
        this.scopes = scopes;
        this.runtimes = runtimes;
        this.creator = creator;
    }

    @Override
    public Object get(String name, ObjectFactory<?> factory) {
        ServiceDefinition definition = catalog.local(name);
        if (definition == null) {
            throw new BeanCreationException(
                    name, "This scope is only for services; put @Service(lifetime = ...) on the class instead");
        }
        ServiceRuntime service = runtimes.of(definition);
        Creation creation = Creation.current(scopes);
        if (creation != null && creation.service().equals(definition) && creation.claim()) {
            return factory.getObject();
        }
        if (definition.lifetime() == Lifetime.SCOPED) {
            return scoped(service, creation != null);
        }
        Frame foreign = creation == null ? Frame.beginForeign(scopes, null) : null;
        try {
            return creator.createWith(service, factory);
        } finally {
            if (foreign != null) {
                foreign.close();
            }
        }
    }

    /** Callers of {@code getBean} often keep what they get, so only a service of the scope gets the instance. */
    private Object scoped(ServiceRuntime service, boolean forService) {
        Frame frame = Frame.innermost(scopes);
        Frame.Holder holder = frame == null ? Frame.Holder.UNKNOWN : frame.holder();
        if (forService && holder == Frame.Holder.SCOPE) {
            return service.instance();
        }
        Wording.Obstacle obstacle = diagnoses.obstacleTo(service.definition(), Object.class);
        if (obstacle != null && frame != null && holder == Frame.Holder.LASTING) {
            Frame.Subject asker = frame.subject();
            throw Failures.of(Wording.unproxyable(
                    asker == null ? service.label() : asker.label(),
                    Names.simple(service.definition().type()),
                    obstacle));
        }
        // A plain look-up may be by class, which a proxy made of interfaces cannot serve. A controller is looked up for
        // each request, and its handler methods may be private, which no proxy can forward.
        boolean byClass = holder == Frame.Holder.SCOPE
                && (!service.hasClassProxy()
                        || models.proxyOf(service.definition().type()).controller());
        return obstacle != null || byClass ? service.instance() : service.proxy();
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
