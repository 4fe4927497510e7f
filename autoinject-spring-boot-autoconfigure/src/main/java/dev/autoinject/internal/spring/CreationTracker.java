package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.ServiceRequest;
import dev.autoinject.internal.injection.NamedSubject;
import dev.autoinject.internal.injection.ServiceInstances;
import dev.autoinject.internal.lifetime.ScopedBeanOwner;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Owner;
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
 * Puts a frame round each bean that Spring creates. Its start-up step is the one hook that is also called when creation
 * fails; post-processors would leave a stale frame behind.
 */
final class CreationTracker implements ApplicationStartup {
    private volatile boolean called;
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final ScopeManager scopes;
    private final ServiceInstances services;
    private final SpringSingletonLock lock;
    private final Runnable beforeEachBean;
    private final ApplicationStartup delegate;

    CreationTracker(
            DefaultListableBeanFactory beanFactory,
            Catalog catalog,
            ScopeManager scopes,
            ServiceInstances services,
            SpringSingletonLock lock,
            Runnable beforeEachBean,
            ApplicationStartup delegate) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.scopes = scopes;
        this.services = services;
        this.lock = lock;
        this.beforeEachBean = beforeEachBean;
        this.delegate = delegate;
    }

    /** Returns whether Spring has told it of any bean. */
    boolean hasBeenCalled() {
        return called;
    }

    @Override
    public StartupStep start(String name) {
        StartupStep step = delegate.start(name);
        return name.equals("spring.beans.instantiate") ? new Step(step) : step;
    }

    private @Nullable BeanDefinition definitionOf(String name) {
        ServiceDefinition service = catalog.local(name);
        boolean hasOwnFrame = service != null && service.lifetime() != Lifetime.SINGLETON;
        return hasOwnFrame || !beanFactory.containsBeanDefinition(name)
                ? null
                : beanFactory.getMergedBeanDefinition(name);
    }

    private Frame begin(String name, BeanDefinition definition) {
        Frame.Subject subject = new NamedSubject(name, () -> Beans.typeOf(beanFactory, name));
        if (definition.isSingleton()) {
            return Frame.beginSingleton(scopes, subject, services.lastingOwner(name))
                    .expectingLock();
        }
        org.springframework.beans.factory.config.Scope custom = definition.isPrototype()
                ? null
                : beanFactory.getRegisteredScope(Objects.requireNonNull(definition.getScope()));
        if (custom == null) {
            return ServiceRequest.stranger(scopes, name).begin(scopes, subject);
        }
        Owner owner = new ScopedBeanOwner(beanFactory, Objects.requireNonNull(definition.getScope()), name, scopes);
        // The tasks of a request's bean are that request's own. Any other scope outlives it, as a singleton does.
        return "request".equals(definition.getScope())
                ? Frame.begin(scopes, subject, Frame.Holder.LASTING, owner)
                : Frame.beginSingleton(scopes, subject, owner);
    }

    private final class Step implements StartupStep {
        private final StartupStep step;
        private @Nullable Frame frame;
        private List<String> lifted = List.of();
        private boolean singleton;
        private boolean customScoped;
        private boolean locked;

        Step(StartupStep step) {
            this.step = step;
        }

        @Override
        public StartupStep tag(String key, String value) {
            step.tag(key, value);
            if (frame == null && key.equals("beanName")) {
                enter(beanFactory.canonicalName(BeanFactoryUtils.transformedBeanName(value)));
            }
            return this;
        }

        private void enter(String name) {
            if (!called) {
                called = true;
            }
            beforeEachBean.run();
            BeanDefinition definition = definitionOf(name);
            if (definition != null) {
                singleton = definition.isSingleton();
                customScoped = !singleton && !definition.isPrototype();
                locked = singleton && lock.lockFor(name);
                frame = begin(name, definition);
                lifted = CreationMarks.lift(beanFactory, scopes);
            }
        }

        @Override
        public StartupStep tag(String key, Supplier<String> value) {
            step.tag(key, value);
            return this;
        }

        @Override
        public void end() {
            if (frame != null) {
                Owner owner = frame.owner();
                frame.close();
                CreationMarks.restore(beanFactory, lifted);
                if (customScoped && owner instanceof ScopedBeanOwner own) {
                    own.complete();
                }
            }
            if (singleton) {
                // Its class may tell more than its definition did.
                catalog.stamps().expire();
            }
            if (locked) {
                lock.unlock();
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
