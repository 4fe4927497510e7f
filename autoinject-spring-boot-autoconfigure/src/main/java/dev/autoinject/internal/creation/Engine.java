package dev.autoinject.internal.creation;

import dev.autoinject.internal.model.Models;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.DependencyReader;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selector;
import dev.autoinject.internal.scope.Scopes;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The parts that create one context's services. They call each other, as creation is recursive, and meet here. */
public final class Engine {
    final DefaultListableBeanFactory beanFactory;
    final Catalog catalog;
    final Models models;
    final Selector selector;
    final Diagnoses diagnoses;
    final DependencyReader dependencies;
    final Scopes scopes;
    final Values values = new Values(this);
    final Members members = new Members(this);
    final Statics statics = new Statics(this);
    final Creator creator = new Creator(this);
    final Decorations decorations = new Decorations(this);
    final SpringPipeline pipeline;
    final Plans plans;
    /** The beans whose doubly annotated members Spring has been told to leave. */
    final Set<String> claimedMixed = ConcurrentHashMap.newKeySet();

    private final @Nullable Engine parent;
    private final Map<String, ServiceRuntime> runtimes = new ConcurrentHashMap<>();
    private final AtomicInteger nextSlot = new AtomicInteger();

    /** Creates a context's engine. */
    public Engine(@Nullable Engine parent, DefaultListableBeanFactory beanFactory, Scopes scopes, boolean fastPath) {
        this.parent = parent;
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.catalog = new Catalog(parent == null ? null : parent.catalog, beanFactory);
        this.models = new Models();
        this.selector = new Selector(beanFactory, catalog);
        this.diagnoses = new Diagnoses(beanFactory, catalog, selector, models);
        this.dependencies = new DependencyReader(beanFactory, catalog, models, selector);
        this.pipeline = new SpringPipeline(this);
        this.plans = new Plans(this, beanFactory, fastPath);
    }

    /** Registers the lifetimes with Spring, and starts to track which bean is being created. */
    public void install() {
        beanFactory.registerScope(LifetimeScope.SCOPED, new LifetimeScope(this));
        beanFactory.registerScope(LifetimeScope.TRANSIENT, new LifetimeScope(this));
        beanFactory.setApplicationStartup(new CreationTracker(this, beanFactory.getApplicationStartup()));
    }

    /** Notes that the singletons exist: answers may be kept from now on, and plans compiled. */
    public void settle() {
        selector.settle();
        plans.start();
    }

    /** Returns the run-time state of a service, which lives in the context that defines it. */
    public ServiceRuntime runtimeOf(ServiceDefinition service) {
        ServiceRuntime known = runtimes.get(service.name());
        if (known != null && known.definition().type() == service.type()) {
            return known;
        }
        if (parent != null && service.kind().isBean() && catalog.local(service.name()) == null) {
            return parent.runtimeOf(service);
        }
        ServiceRuntime created = new ServiceRuntime(this, service, nextSlot.getAndIncrement());
        // Two class loaders can define one name; the second class then goes without a plan.
        return known != null
                ? created
                : Objects.requireNonNullElse(runtimes.putIfAbsent(service.name(), created), created);
    }

    /** Returns what is known without creating anything. */
    public Resolution resolution() {
        return new Resolution(beanFactory, catalog, models, selector, diagnoses, dependencies);
    }

    /** Returns the bean factory. */
    public DefaultListableBeanFactory beanFactory() {
        return beanFactory;
    }

    /** Returns the services. */
    public Catalog catalog() {
        return catalog;
    }

    /** Returns the classes' models. */
    public Models models() {
        return models;
    }

    /** Returns what decides which service serves a point. */
    public Selector selector() {
        return selector;
    }

    /** Returns what explains a point that nothing serves. */
    public Diagnoses diagnoses() {
        return diagnoses;
    }

    /** Returns what lists a bean's dependencies. */
    public DependencyReader dependencies() {
        return dependencies;
    }

    /** Returns the scopes. */
    public Scopes scopes() {
        return scopes;
    }

    /** Returns what turns points into values. */
    public Values values() {
        return values;
    }

    /** Returns what constructs objects and injects their members. */
    public Members members() {
        return members;
    }

    /** Returns what injects static members. */
    public Statics statics() {
        return statics;
    }

    /** Returns the fast path's plans. */
    public Plans plans() {
        return plans;
    }
}
