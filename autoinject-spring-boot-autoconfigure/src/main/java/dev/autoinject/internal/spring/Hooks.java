package dev.autoinject.internal.spring;

import dev.autoinject.internal.injection.ServiceInstances;
import dev.autoinject.internal.model.SpringInternals;
import dev.autoinject.internal.request.GetBeanCall;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Installs the library's hooks in a bean factory, and puts them back when something else has taken their place. */
public final class Hooks {
    private volatile @Nullable CreationTracker tracker;
    private volatile boolean installed;
    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final ServiceInstances services;
    private final SpringSingletonLock lock;
    private final SpringPoints points;
    private final LifetimeScope lifetimes;

    /** Creates a context's hooks. */
    public Hooks(
            Resolution resolution,
            ScopeManager scopes,
            RequestInference inference,
            ServiceInstances services,
            SpringSingletonLock lock,
            SpringPoints points,
            LifetimeScope lifetimes) {
        this.resolution = resolution;
        this.scopes = scopes;
        this.inference = inference;
        this.services = services;
        this.lock = lock;
        this.points = points;
        this.lifetimes = lifetimes;
    }

    /** Registers the lifetimes, and holds {@code types} at Spring's injection points. */
    public void install() {
        resolution.beanFactory().registerScope(LifetimeScope.SCOPED, lifetimes);
        resolution.beanFactory().registerScope(LifetimeScope.TRANSIENT, lifetimes);
        installed = true;
        keepResolver();
    }

    /** Starts to track which bean is being created. An application that does not use the library is spared that. */
    public void track() {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        CreationTracker created = new CreationTracker(
                beanFactory,
                resolution.catalog(),
                scopes,
                inference,
                services,
                lock,
                this::keepResolver,
                beanFactory.getApplicationStartup());
        beanFactory.setApplicationStartup(created);
        tracker = created;
    }

    /** Returns whether beans are tracked, but not this one, since it has no definition. */
    boolean misses(String beanName) {
        return tracker != null && !resolution.beanFactory().containsBeanDefinition(beanName);
    }

    /** Wraps whatever has replaced a hook. */
    void keep() {
        keepResolver();
        if (tracker != null && !(resolution.beanFactory().getApplicationStartup() instanceof CreationTracker)) {
            track();
        }
    }

    private void keepResolver() {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        if (installed && !(beanFactory.getAutowireCandidateResolver() instanceof TypesCandidateResolver)) {
            beanFactory.setAutowireCandidateResolver(new TypesCandidateResolver(
                    beanFactory.getAutowireCandidateResolver(), resolution.catalog(), points));
        }
    }

    /** Stops start-up if Spring no longer behaves as the hooks need. Call it once some bean has been created. */
    public void verify() {
        CreationTracker known = tracker;
        if (known != null && !known.hasBeenCalled()) {
            throw SpringInternals.changed("the start-up step spring.beans.instantiate");
        }
        keep();
        ShutdownOrder.disposablesOf(resolution.beanFactory());
        GetBeanArguments.verify();
        GetBeanCall.verify(resolution.beanFactory().getBeanClassLoader());
    }
}
