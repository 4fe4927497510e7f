package dev.autoinject.internal.registration;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.container.ConstructorSupplier;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Infrastructure;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.ServiceDefinition.Kind;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.spring.LifetimeScope;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/** Reads the services into the catalog and gives their definitions their lifetimes. */
final class LifetimeRegistration implements BeanFactoryPostProcessor {
    private static final Set<String> LOOKUP =
            Set.of(org.springframework.beans.factory.annotation.Lookup.class.getName());

    private final Container container;
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final ModelCache models;
    private final Map<String, BoundService> bound;
    private final Factories factories;

    LifetimeRegistration(Container container, Map<String, BoundService> bound, Factories factories) {
        this.factories = factories;
        this.container = container;
        this.beanFactory = container.resolution().beanFactory();
        this.catalog = container.resolution().catalog();
        this.models = container.resolution().models();
        this.bound = bound;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory ignored) {
        TestDoubles doubles = (TestDoubles) beanFactory.getSingleton(TestDoubles.NAME);

        Set<Class<?>> decorators = new LinkedHashSet<>();
        for (String name : beanFactory.getBeanDefinitionNames()) {
            BeanDefinition definition = beanFactory.getBeanDefinition(name);
            if (beanFactory.containsSingleton(name)) {
                catalog.addReady(name);
            }
            Class<?> type = definition.isAbstract() ? null : classOf(name);
            if (type == DecoratorMarker.class) {
                ConstructorArgumentValues.ValueHolder argument = definition
                        .getConstructorArgumentValues()
                        .getIndexedArgumentValues()
                        .get(0);
                decorators.add(ClassUtils.resolveClassName(
                        String.valueOf(Objects.requireNonNull(argument).getValue()), beanFactory.getBeanClassLoader()));
            } else if (type != null && (bound.containsKey(name) || !Infrastructure.has(type))) {
                register(name, definition, type, doubles);
            }
        }
        decorators.forEach(type -> Decorator.read(type, models, catalog::report).ifPresent(catalog::add));
        factories.dropUnlinked();
        beanFactory.clearMetadataCache();
        catalog.changes().noteDefinitionReset();
        container.open();
    }

    /** Returns the class that the definition declares: neither a mock's, nor a factory bean's product. */
    private @Nullable Class<?> classOf(String name) {
        BeanDefinition merged = beanFactory.getMergedBeanDefinition(name);
        String className = Definitions.classNameOf(merged);
        if (merged instanceof AbstractBeanDefinition known && known.hasBeanClass() && className != null) {
            return known.getBeanClass();
        }
        if (className != null) {
            ClassLoader loader = beanFactory.getBeanClassLoader();
            return ClassUtils.isPresent(className, loader) ? ClassUtils.resolveClassName(className, loader) : null;
        }
        Class<?> predicted = Beans.typeOf(beanFactory, name);
        return beanFactory
                .getMergedBeanDefinition(name)
                .getResolvableType()
                .resolve(predicted == null ? Object.class : predicted);
    }

    private void register(String name, BeanDefinition definition, Class<?> type, @Nullable TestDoubles doubles) {
        ServiceDefinition service = read(name, definition, ClassUtils.getUserClass(type));
        if (service != null) {
            service = withTestDouble(service, doubles);
            applyLifetime(service, definition);
            if (isOpen(service, definition)) {
                service = service.asOpen();
                registerOpen(service, (AbstractBeanDefinition) definition);
            } else {
                catalog.add(service);
            }
            factories.link(service);
        }
        boolean ours = service != null || models.of(type).constructor().annotated();
        if (ours
                && Definitions.isPlain(definition)
                && ClassUtils.getUserClass(type) == type
                && !hasLookupMethods(type)) {
            ((AbstractBeanDefinition) definition).setInstanceSupplier(new ConstructorSupplier<>(type));
        }
    }

    private boolean isOpen(ServiceDefinition service, BeanDefinition definition) {
        return (service.kind() == Kind.DECLARED || service.kind() == Kind.BOUND)
                && definition instanceof AbstractBeanDefinition known
                && (Definitions.isPlain(known) || known.getInstanceSupplier() instanceof ConstructorSupplier)
                && models.isOpen(service);
    }

    /** The class's own definition stays, so that Spring AOT writes it out, but as an abstract one that makes nothing. */
    private void registerOpen(ServiceDefinition open, AbstractBeanDefinition definition) {
        RootBeanDefinition pattern = new RootBeanDefinition(open.type());
        pattern.overrideFrom(definition);
        pattern.setBeanClass(open.type());
        pattern.setInstanceSupplier(new ConstructorSupplier<>(open.type()));
        pattern.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
        catalog.forms().addOpen(open, pattern);
        definition.setAbstract(true);
        definition.setInstanceSupplier(pattern.getInstanceSupplier());
    }

    private @Nullable ServiceDefinition read(String name, BeanDefinition definition, Class<?> type) {
        MergedAnnotation<Service> annotation = ServiceDefinition.annotationOf(type);
        BoundService binding = bound.get(name);
        if (binding != null) {
            boolean annotated = annotation.isPresent() && binding.isClass();
            return binding.toDefinition(
                    name,
                    annotated ? ServiceDefinition.read(name, type, annotation, catalog::report) : null,
                    catalog::report);
        }
        if (!annotation.isPresent() || namesItsScope(definition)) {
            return null;
        }
        ServiceDefinition service = ServiceDefinition.read(name, type, annotation, catalog::report);
        if (type.isAnnotationPresent(org.springframework.stereotype.Service.class)) {
            catalog.report(Finding.error(
                            WiringProblem.Code.MIXED_ANNOTATIONS,
                            type.getName(),
                            "It has our @Service beside Spring's. It is registered once, by ours.",
                            "remove Spring's @Service.")
                    .as(WiringProblem.Severity.WARNING));
        }
        if (FactoryBean.class.isAssignableFrom(type)) {
            catalog.report(Finding.invalid(
                    type.getName(),
                    "A FactoryBean cannot be a @Service.",
                    "make it a @Component, or bind its product with toFactory(...) in a ServiceModule."));
            return null;
        }
        if (service.lifetime() != Lifetime.SINGLETON
                && (BeanPostProcessor.class.isAssignableFrom(type)
                        || BeanFactoryPostProcessor.class.isAssignableFrom(type))) {
            catalog.report(Finding.invalid(
                    type.getName(),
                    "Spring keeps one instance of a post-processor.",
                    "write @Service(lifetime = Lifetime.SINGLETON)."));
            return null;
        }
        return service;
    }

    /** A {@code @Bean} method that names a scope has decided for itself. Under AOT only the method can tell. */
    private static boolean namesItsScope(BeanDefinition definition) {
        Class<org.springframework.context.annotation.Scope> scope = org.springframework.context.annotation.Scope.class;
        if (definition instanceof AnnotatedBeanDefinition annotated && annotated.getFactoryMethodMetadata() != null) {
            return annotated.getFactoryMethodMetadata().isAnnotated(scope.getName());
        }
        return definition instanceof RootBeanDefinition root
                && root.getResolvedFactoryMethod() != null
                && MergedAnnotations.from(
                                root.getResolvedFactoryMethod(), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                        .isPresent(scope);
    }

    private ServiceDefinition withTestDouble(ServiceDefinition service, @Nullable TestDoubles doubles) {
        if (doubles != null && doubles.spiedNames().contains(service.name())) {
            return service.asTestDouble(Kind.SPIED);
        }
        if (!catalog.isReady(service.name())
                || (doubles == null && service.lifetime() == Lifetime.SINGLETON)
                || service.kind() == Kind.VALUE) {
            return service;
        }
        if (doubles == null) {
            catalog.report(Finding.invalid(
                    service.type().getName(),
                    "A BeanFactoryPostProcessor had it created before lifetimes are set, so it would be a singleton.",
                    "have that post-processor look it up later, or write @Service(lifetime = Lifetime.SINGLETON)."));
        }
        return service.asTestDouble(Kind.REPLACED);
    }

    private void applyLifetime(ServiceDefinition service, BeanDefinition definition) {
        if (service.kind().isTestDouble()) {
            return;
        }
        String scope = switch (service.lifetime()) {
            case SINGLETON -> BeanDefinition.SCOPE_SINGLETON;
            case SCOPED -> LifetimeScope.SCOPED;
            case TRANSIENT -> LifetimeScope.TRANSIENT;
        };
        MergedAnnotation<?> annotation =
                MergedAnnotations.from(service.type()).get(org.springframework.context.annotation.Scope.class);
        String declared = definition.isSingleton() ? null : definition.getScope();
        if (annotation.isPresent() && declared == null && definition.getFactoryMethodName() == null) {
            declared = annotation.getString("value").isEmpty()
                    ? BeanDefinition.SCOPE_SINGLETON
                    : annotation.getString("value");
        }
        boolean agrees = declared == null
                || declared.equals(scope)
                || (declared.equals(BeanDefinition.SCOPE_PROTOTYPE) && service.lifetime() == Lifetime.TRANSIENT);
        if (declared != null && (!agrees || ScopedProxyUtils.isScopedTarget(service.name()))) {
            catalog.report(Wording.clashingScope(
                    service.type().getName(), declared, service.lifetime().name()));
        }
        definition.setScope(scope);
    }

    /** Spring has to subclass such a bean, so it constructs it too. */
    private static boolean hasLookupMethods(Class<?> type) {
        return Hierarchy.methods(type).stream().anyMatch(method -> SpringAnnotations.has(method, LOOKUP));
    }
}
