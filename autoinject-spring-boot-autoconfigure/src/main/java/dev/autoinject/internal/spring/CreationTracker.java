package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.ServiceInstances;
import dev.autoinject.internal.lifetime.ScopedBeanOwner;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.metrics.ApplicationStartup;
import org.springframework.core.metrics.StartupStep;

/**
 * Notes an {@link ActiveRequest} on the thread while Spring creates a bean. The start-up step is the one hook that is also
 * called when creation fails; post-processors would leave a stale request behind.
 */
final class CreationTracker implements ApplicationStartup {

    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final ServiceInstances services;
    private final SpringSingletonLock lock;
    private final Runnable beforeEachBean;
    private final ApplicationStartup delegate;

    CreationTracker(
            DefaultListableBeanFactory beanFactory,
            Catalog catalog,
            ScopeManager scopes,
            RequestInference inference,
            ServiceInstances services,
            SpringSingletonLock lock,
            Runnable beforeEachBean,
            ApplicationStartup delegate) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.scopes = scopes;
        this.inference = inference;
        this.services = services;
        this.lock = lock;
        this.beforeEachBean = beforeEachBean;
        this.delegate = delegate;
    }

    @Override
    public StartupStep start(String name) {
        StartupStep step = delegate.start(name);
        return name.equals("spring.beans.instantiate") ? new Step(step) : step;
    }

    private @Nullable BeanDefinition definitionOf(String name) {
        ServiceDefinition service = catalog.local(name);
        boolean notedByItsFactory = service != null && service.lifetime() != Lifetime.SINGLETON;
        return notedByItsFactory || !beanFactory.containsBeanDefinition(name)
                ? null
                : beanFactory.getMergedBeanDefinition(name);
    }

    private final class Step implements StartupStep {
        private final StartupStep step;
        private @Nullable ActiveRequest active;
        private @Nullable ScopedBeanOwner transients;
        private List<String> lifted = List.of();
        private @Nullable Runnable afterSingleton;

        Step(StartupStep step) {
            this.step = step;
        }

        @Override
        public StartupStep tag(String key, String value) {
            step.tag(key, value);
            if (active == null && key.equals("beanName")) {
                enter(beanFactory.canonicalName(BeanFactoryUtils.transformedBeanName(value)));
            }
            return this;
        }

        private void enter(String name) {

            beforeEachBean.run();
            BeanDefinition definition = definitionOf(name);
            if (definition != null) {
                afterSingleton = definition.isSingleton() ? lock.before(name) : null;
                active = begin(name, definition);
                lifted = CreationMarks.lift(beanFactory, catalog, scopes);
            }
        }

        private ActiveRequest begin(String name, BeanDefinition definition) {
            Subject subject = Subject.ofBean(beanFactory, name);
            if (definition.isSingleton()) {
                return inference.beginSpringSingleton(
                        ServiceRequest.lasting(services.lastingOwner(name), RequestInference.chain())
                                .forDependenciesOf(subject));
            }
            String scope = Objects.requireNonNull(definition.getScope());
            if (definition.isPrototype() || beanFactory.getRegisteredScope(scope) == null) {
                return inference.begin(inference.ofUnknownCaller(name).forDependenciesOf(subject));
            }
            transients = new ScopedBeanOwner(beanFactory, scope, name, scopes, inference);
            ServiceRequest request =
                    ServiceRequest.lasting(transients, RequestInference.chain()).forDependenciesOf(subject);
            // The tasks of a request's bean are that request's own. Any other scope outlives it, as a singleton does.
            return scope.equals("request") ? inference.begin(request) : inference.beginSingleton(request);
        }

        @Override
        public StartupStep tag(String key, Supplier<String> value) {
            step.tag(key, value);
            return this;
        }

        @Override
        public void end() {
            if (active != null) {
                active.end();
                CreationMarks.restore(beanFactory, lifted);
            }
            if (transients != null) {
                transients.complete();
            }
            if (afterSingleton != null) {
                // The singleton's class may tell more than its definition did.
                catalog.changes().noteChange();
                afterSingleton.run();
            }
            step.end();
        }

        @Override
        public String getName() {
            return step.getName();
        }

        @Override
        public long getId() {
            return step.getId();
        }

        @Override
        public @Nullable Long getParentId() {
            return step.getParentId();
        }

        @Override
        public Tags getTags() {
            return step.getTags();
        }
    }
}
