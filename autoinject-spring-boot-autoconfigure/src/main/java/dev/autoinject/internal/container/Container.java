package dev.autoinject.internal.container;

import dev.autoinject.Injector;
import dev.autoinject.internal.injection.CandidateFetcher;
import dev.autoinject.internal.injection.DeferredPoints;
import dev.autoinject.internal.injection.FactoryBeans;
import dev.autoinject.internal.injection.MemberInjector;
import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.injection.SpringBeans;
import dev.autoinject.internal.lifetime.InstanceFactory;
import dev.autoinject.internal.lifetime.InstanceOrProxy;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.lifetime.SingletonOwner;
import dev.autoinject.internal.lifetime.SpringPipeline;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.plan.SpringSteps;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.request.OpenContexts;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.DependencyReader;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.spring.DecorationPostProcessor;
import dev.autoinject.internal.spring.DefinitionPostProcessor;
import dev.autoinject.internal.spring.Hooks;
import dev.autoinject.internal.spring.InjectionPostProcessor;
import dev.autoinject.internal.spring.LifetimeScope;
import dev.autoinject.internal.spring.ProtectedSteps;
import dev.autoinject.internal.spring.SpringPoints;
import dev.autoinject.internal.spring.SpringSingletonLock;
import dev.autoinject.internal.validation.Validator;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** The library's state in one context. It exists before any bean does, as a singleton without a definition. */
public final class Container {
    /** The singleton's name. A parameter of this name finds it without a search through every definition. */
    public static final String NAME = "autoInjectContainer";

    private static final String KEPT = "autoInjectKept";

    private final DefaultListableBeanFactory beanFactory;
    private final Settings settings;
    private final ScopeManager scopes;
    private final Resolution resolution;
    private final RuntimeRegistry runtimes;

    private final MemberInjector members;
    private final SpringPipeline pipeline;
    private final PlanCache plans;
    private final InstanceFactory creator;
    private final Gateway gateway;
    private final DefinitionPostProcessor definitions;
    private final Validator validator;
    private final Injector injector;
    private final Usage usage;
    private final Hooks hooks;
    private final RequestInference inference;

    private Container(DefaultListableBeanFactory beanFactory) {
        BeanFactory above = beanFactory.getParentBeanFactory();
        Container parent = above != null && above.containsBean(NAME) ? above.getBean(NAME, Container.class) : null;
        this.beanFactory = beanFactory;
        this.settings = Settings.from(
                (Environment) beanFactory.getSingleton(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME));
        SpringSingletonLock lock = new SpringSingletonLock(beanFactory);
        this.scopes = new ScopeManager(
                parent == null ? null : parent.scopes,
                this::injector,
                lock,
                this::inference,
                settings.getPerValueLimit());
        this.inference = new RequestInference(beanFactory, scopes, SingletonOwner.after(beanFactory, scopes, KEPT));
        Catalog catalog = new Catalog(parent == null ? null : parent.resolution.catalog(), beanFactory);
        ModelCache models = new ModelCache();
        CandidateResolver resolver = new CandidateResolver(beanFactory, catalog);
        Diagnoses diagnoses = new Diagnoses(beanFactory, catalog, resolver, models);
        this.resolution = new Resolution(
                beanFactory,
                catalog,
                models,
                resolver,
                diagnoses,
                new DependencyReader(beanFactory, catalog, models, resolver));
        this.usage = new Usage(parent == null ? null : parent.usage, resolution);
        InstanceOrProxy instanceOrProxy = new InstanceOrProxy(diagnoses, models);
        this.runtimes = new RuntimeRegistry(
                parent == null ? null : parent.runtimes, resolution, scopes, inference, instanceOrProxy, this::creator);

        SpringBeans beans = new SpringBeans(beanFactory, lock);
        FactoryBeans factoryBeans = new FactoryBeans(beanFactory, inference);
        CandidateFetcher fetcher = new CandidateFetcher(beanFactory, inference, beans, runtimes, factoryBeans);
        PointResolver points = new PointResolver(
                resolution,
                inference,
                beans,
                fetcher,
                self -> new DeferredPoints(resolution, scopes, inference, runtimes, fetcher, self));
        this.members = new MemberInjector(resolution, points, scopes, inference, runtimes);
        SpringSteps steps = new ProtectedSteps(beanFactory);
        this.pipeline = new SpringPipeline(beanFactory, members, inference, steps);
        this.plans = new PlanCache(
                new PlanCache.Toolkit(resolution, runtimes::of, points, fetcher, members, steps, pipeline::hasStandIns),
                settings.isFastPath());
        this.creator = new InstanceFactory(beanFactory, scopes, inference, runtimes, plans, pipeline, models);
        this.hooks = new Hooks(
                resolution,
                scopes,
                inference,
                runtimes,
                lock,
                new SpringPoints(beanFactory, models, resolver, scopes, inference, points, factoryBeans),
                new LifetimeScope(resolution, inference, runtimes, creator, instanceOrProxy));
        this.definitions = new DefinitionPostProcessor(
                catalog, models, inference, members.statics(), pipeline, hooks, usage::note);
        this.gateway = new Gateway(resolution, scopes, inference, points, runtimes, creator, usage);
        this.validator = new Validator(
                resolution,
                settings.getValidation() != Settings.Validation.OFF,
                settings.getValidation() == Settings.Validation.FAIL);
        this.injector = new DefaultInjector(
                resolution, scopes, inference, points, fetcher, members, runtimes, plans, validator, usage);
    }

    /** Returns the container of a bean factory or registry, which it creates on first use. */
    public static Container of(Object beanFactory) {
        if (!(beanFactory instanceof DefaultListableBeanFactory factory)) {
            throw new IllegalStateException("AutoInject needs a DefaultListableBeanFactory, but the context has a "
                    + beanFactory.getClass().getName());
        }
        if (factory.getSingleton(NAME) instanceof Container existing) {
            return existing;
        }
        Container container = new Container(factory);
        factory.registerSingleton(NAME, container);
        return container;
    }

    /** Takes effect once the services are registered, and validates them unless a service source must be asked. */
    public void open() {
        hooks.registerLifetimes();
        usage.whenInUse(hooks::install);
        usage.decide();
        // Registered before any bean, so destroyed after all of them, also when start-up fails.
        beanFactory.registerDisposableBean(NAME, this::close);
        // Its place in the order is taken now, so that what frameworks keep outlasts them.
        beanFactory.registerDisposableBean(KEPT + "#transients", () -> {});
        if (usage.isInUse() && !resolution.resolver().hasSources()) {
            validator.validate(CandidateResolver.Knowledge.DEFINITIONS);
            LateValidation.start(resolution, validator);
        }
        OpenContexts.add(scopes);
    }

    /** Lets go of the context. */
    public void close() {
        scopes.shutDown();
        OpenContexts.remove(scopes);
        usage.close();
    }

    /** Implements the factory of one of this context's services. */
    public <T> T implement(Class<T> factory) {
        if (resolution.catalog().productOf(factory) == null) {
            throw Finding.invalid(
                            factory.getName(),
                            "This factory was needed before its service was registered.",
                            "do not inject it into a BeanFactoryPostProcessor; look it up later.")
                    .toException(List.of());
        }
        return ServiceFactory.implement(factory, resolution, runtimes);
    }

    public Settings settings() {
        return settings;
    }

    public Resolution resolution() {
        return resolution;
    }

    public RuntimeRegistry runtimes() {
        return runtimes;
    }

    public PlanCache plans() {
        return plans;
    }

    public Gateway gateway() {
        return gateway;
    }

    public DefinitionPostProcessor definitionPostProcessor() {
        return definitions;
    }

    public InjectionPostProcessor injectionPostProcessor() {
        return new InjectionPostProcessor(beanFactory, inference, members, pipeline, definitions);
    }

    public DecorationPostProcessor decorationPostProcessor() {
        return new DecorationPostProcessor(resolution.catalog(), creator);
    }

    Hooks hooks() {
        return hooks;
    }

    private RequestInference inference() {
        return inference;
    }

    MemberInjector members() {
        return members;
    }

    private InstanceFactory creator() {
        return creator;
    }

    public ScopeManager scopes() {
        return scopes;
    }

    public Validator validator() {
        return validator;
    }

    public Injector injector() {
        return injector;
    }
}
