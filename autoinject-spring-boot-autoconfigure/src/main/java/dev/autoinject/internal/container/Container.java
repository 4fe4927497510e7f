package dev.autoinject.internal.container;

import dev.autoinject.Injector;
import dev.autoinject.internal.creation.Engine;
import dev.autoinject.internal.creation.TypesCandidateResolver;
import dev.autoinject.internal.resolution.Selector;
import dev.autoinject.internal.scope.OpenContexts;
import dev.autoinject.internal.scope.Scopes;
import dev.autoinject.internal.validation.Validator;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** The library's state in one context. It exists before any bean does, as a singleton without a definition. */
public final class Container {
    /** The singleton's name. A parameter of this name finds it without a search through every definition. */
    public static final String NAME = "autoInjectContainer";

    private final DefaultListableBeanFactory beanFactory;
    private final Settings settings;
    private final Scopes scopes;
    private final Engine engine;
    private final Validator validator;
    private final Injector injector;

    private Container(DefaultListableBeanFactory beanFactory) {
        BeanFactory above = beanFactory.getParentBeanFactory();
        Container parent = above != null && above.containsBean(NAME) ? above.getBean(NAME, Container.class) : null;
        this.beanFactory = beanFactory;
        this.settings = Settings.from(
                (Environment) beanFactory.getSingleton(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME));
        this.scopes = new Scopes(parent == null ? null : parent.scopes, this::injector);
        this.engine = new Engine(parent == null ? null : parent.engine, beanFactory, scopes, settings.isFastPath());
        this.validator = new Validator(
                engine.resolution(),
                settings.getValidation() != Settings.Validation.OFF,
                settings.getValidation() == Settings.Validation.FAIL);
        this.injector = new DefaultInjector(engine, validator);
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
        beanFactory.setAutowireCandidateResolver(new TypesCandidateResolver(engine));
        engine.install();
        // Registered before any bean, so destroyed after all of them, also when start-up fails.
        beanFactory.registerDisposableBean(NAME, this::close);

        if (!engine.selector().hasSources()) {
            validator.validate(Selector.Knowledge.DEFINITIONS);
        }
        OpenContexts.add(scopes);
    }

    /** Lets go of the context. */
    public void close() {
        scopes.shutDown();
        OpenContexts.remove(scopes);
    }

    /** Returns the properties. */
    public Settings settings() {
        return settings;
    }

    /** Returns the parts that create services. */
    public Engine engine() {
        return engine;
    }

    /** Returns the scopes. */
    public Scopes scopes() {
        return scopes;
    }

    /** Returns the validator. */
    public Validator validator() {
        return validator;
    }

    /** Returns the injector. */
    public Injector injector() {
        return injector;
    }
}
