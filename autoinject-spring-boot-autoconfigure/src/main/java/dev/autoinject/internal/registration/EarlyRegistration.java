package dev.autoinject.internal.registration;

import dev.autoinject.Decorates;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * The changes to definitions that conditions and test doubles must see. They run before the other auto-configurations
 * are evaluated, and again after, for what those add.
 */
public final class EarlyRegistration {
    private static final String NAME = "autoInjectRegistration";

    private final Container container;
    private final DefaultListableBeanFactory beanFactory;
    private final Modules modules;
    private final Factories factories;

    private EarlyRegistration(Container container) {
        this.container = container;
        this.beanFactory = container.resolution().beanFactory();
        this.modules = new Modules(container);
        this.factories = new Factories(container);
    }

    /** Returns the one registration of a registry. */
    public static EarlyRegistration of(BeanDefinitionRegistry registry) {
        Container container = Container.of(registry);
        DefaultListableBeanFactory beanFactory = container.resolution().beanFactory();
        if (beanFactory.getSingleton(NAME) instanceof EarlyRegistration existing) {
            return existing;
        }
        EarlyRegistration registration = new EarlyRegistration(container);
        beanFactory.registerSingleton(NAME, registration);
        return registration;
    }

    /** Handles the definitions that have been added since the last call. */
    public void run() {
        Map<String, String> firstNames = new HashMap<>();
        for (String name : beanFactory.getBeanDefinitionNames()) {
            BeanDefinition definition = beanFactory.getBeanDefinition(name);
            MergedAnnotations annotations = Definitions.annotationsOf(definition);
            factories.declare(annotations.get(Service.class));
            if (annotations.isPresent(Decorates.class)) {
                hideDecorator(name, definition, annotations);
            } else if (annotations.isPresent(Service.class) && Definitions.isPlain(definition)) {
                nameOnce(name, definition, annotations.get(Service.class).getString("name"), firstNames);
            }
        }
        modules.runNew();
        modules.bound().values().stream()
                .map(bound -> bound.bindings().get(0).implementation)
                .filter(Objects::nonNull)
                .forEach(type -> factories.declare(ServiceDefinition.annotationOf(type)));
    }

    /** Registers the services that the application's scan has not: those it skipped, and those of indexed jars if asked. */
    public void addUnscanned(Environment environment, ResourceLoader resourceLoader) {
        Consumer<Finding> findings = container.resolution().catalog()::report;
        Map<String, String> indexOfClass =
                container.settings().isDiscoverLibraries() ? LibraryIndexes.read(resourceLoader, findings) : Map.of();
        Set<String> classNames = new LinkedHashSet<>(indexOfClass.keySet());
        if (beanFactory.getSingleton(AbstractServiceWatch.NAME) instanceof AbstractServiceWatch watch) {
            classNames.addAll(watch.classNames);
        }
        BiConsumer<String, String> stale = (className, why) -> findings.accept(Finding.invalid(
                        className,
                        "The index " + indexOfClass.get(className) + " is stale: this class " + why
                                + ", and is skipped.",
                        "rebuild that jar from clean.")
                .as(WiringProblem.Severity.WARNING));
        if (!classNames.isEmpty()) {
            new ClassListScanner(beanFactory, environment, resourceLoader, stale)
                    .scan(classNames.toArray(String[]::new));
        }
    }

    /** Appends the post-processor that sets the lifetimes, so that it runs after all others, bean overrides included. */
    public void scheduleLifetimes() {
        registerLast(
                beanFactory,
                "autoInjectLifetimes",
                LifetimeRegistration.class,
                () -> new LifetimeRegistration(container, modules.bound(), factories));
    }

    /** Registers an infrastructure bean after every definition so far. */
    public static <T> void registerLast(
            BeanDefinitionRegistry registry, String name, Class<T> type, Supplier<T> supplier) {
        RootBeanDefinition definition = Definitions.supplied(type, supplier);
        definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        registry.registerBeanDefinition(name, definition);
    }

    private void hideDecorator(String name, BeanDefinition definition, MergedAnnotations annotations) {
        String className = Objects.requireNonNull(definition.getBeanClassName());
        if (annotations.isPresent(Service.class)) {
            container
                    .resolution()
                    .catalog()
                    .report(Finding.invalid(
                            className,
                            "A decorator takes its lifetime and type from what it wraps, so it cannot be a @Service.",
                            "remove @Service."));
        }
        RootBeanDefinition marker = new RootBeanDefinition(DecoratorMarker.class);
        marker.getConstructorArgumentValues().addIndexedArgumentValue(0, className);
        marker.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        marker.setLazyInit(true);
        beanFactory.removeBeanDefinition(name);
        beanFactory.registerBeanDefinition(name, marker);
    }

    /** Spring names a class differently in a scan and in {@code registerBean}; under either name it is one service. */
    private void nameOnce(String name, BeanDefinition definition, String declared, Map<String, String> firstNames) {
        String className = Objects.requireNonNull(definition.getBeanClassName());
        String shortName = StringUtils.uncapitalizeAsProperty(ClassUtils.getShortName(className));
        if (!name.equals(className) && !name.equals(shortName) && !name.equals(declared)) {
            return;
        }
        String wanted = firstNames.computeIfAbsent(className, key -> declared.isEmpty() ? name : declared);
        boolean taken = beanFactory.containsBeanDefinition(wanted);
        if (wanted.equals(name)
                || (taken
                        && !className.equals(
                                beanFactory.getBeanDefinition(wanted).getBeanClassName()))) {
            return;
        }
        beanFactory.removeBeanDefinition(name);
        if (!taken) {
            beanFactory.registerBeanDefinition(wanted, definition);
        }
        beanFactory.registerAlias(wanted, name);
    }
}
