package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.ServiceInstances;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Installs the library's hooks in a bean factory, and puts them back when something else has taken their place. */
public final class Hooks {
    private volatile boolean installed;

    private final Resolution resolution;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final ServiceInstances services;
    private final SpringSingletonLock lock;
    private final SpringPoints points;
    private final LifetimeScope lifetimes;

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

    /** Registers the Spring scopes of scoped and transient services, which displace nothing. */
    public void registerLifetimes() {
        resolution.beanFactory().registerScope(LifetimeScope.SCOPED, lifetimes);
        resolution.beanFactory().registerScope(LifetimeScope.TRANSIENT, lifetimes);
    }

    /** Wraps the bean factory's candidate resolver and start-up steps. Call it once the library is in use. */
    public void install() {
        Reliance.CREATION_TRACKING.require();
        Reliance.CANDIDATE_CHOICE.require();
        Reliance.UNREGISTERED_CLASSES.require();
        lock.watch();
        track();
        installed = true;
        keepResolver();
    }

    boolean areInstalled() {
        return installed;
    }

    private void track() {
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
    }

    /** Returns whether the creation of a bean goes untracked because the bean has no definition. */
    boolean misses(String beanName) {
        return installed && !resolution.beanFactory().containsBeanDefinition(beanName);
    }

    /** Returns the factory method of a bean that is about to be created, if Spring knows it. */
    @Nullable
    Method factoryMethodOf(String beanName) {
        RootBeanDefinition definition = Beans.definitionOf(resolution.beanFactory(), beanName);
        return definition == null ? null : definition.getResolvedFactoryMethod();
    }

    /** Wraps whatever has replaced a hook. */
    void keep() {
        keepResolver();
        if (installed && !(resolution.beanFactory().getApplicationStartup() instanceof CreationTracker)) {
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

    /** Stops start-up if Spring lacks something that this context's services need. */
    public void verify() {
        keep();
        ModelCache models = resolution.models();
        Predicate<ServiceDefinition> scoped = service -> service.lifetime() == Lifetime.SCOPED;
        Reliance.CREATION_MARKS.requireIf(() -> hasService(scoped));
        Reliance.GET_BEAN_BY_TYPE.requireIf(() -> hasService(scoped));
        Reliance.DISPATCHERS.requireIf(() ->
                hasService(scoped.and(service -> models.proxyOf(service.type()).controller())));
        Reliance.GET_BEAN_ARGUMENTS.requireIf(
                () -> hasService(service -> !models.assistedOf(service).isEmpty()));
        Reliance.PROVIDER_STREAMS.requireIf(
                () -> !resolution.catalog().forms().opens().isEmpty());
    }

    private boolean hasService(Predicate<ServiceDefinition> test) {
        Catalog catalog = resolution.catalog();
        return Stream.concat(catalog.services().stream(), catalog.forms().opens().stream())
                .anyMatch(test);
    }
}
