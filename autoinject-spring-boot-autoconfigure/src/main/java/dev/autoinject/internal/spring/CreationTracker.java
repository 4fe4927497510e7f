package dev.autoinject.internal.spring;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.injection.NamedSubject;
import dev.autoinject.internal.injection.ServiceInstances;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.Disposals;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scopes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.metrics.ApplicationStartup;
import org.springframework.core.metrics.StartupStep;

/**
 * Puts a frame round each bean that Spring creates. Its start-up step is the one hook that is also called when creation
 * fails; post-processors would leave a stale frame behind.
 */
public record CreationTracker(
        DefaultListableBeanFactory beanFactory,
        Catalog catalog,
        Scopes scopes,
        ServiceInstances services,
        ApplicationStartup delegate)
        implements ApplicationStartup {
    @Override
    public StartupStep start(String name) {
        StartupStep step = delegate.start(name);
        return name.equals("spring.beans.instantiate") ? new Step(step) : step;
    }

    private @Nullable Frame begin(String name) {
        ServiceDefinition service = catalog.local(name);

        if ((service != null && service.lifetime() != Lifetime.SINGLETON)
                || !beanFactory.containsBeanDefinition(name)) {
            return null;
        }
        Frame.Subject subject = new NamedSubject(name, () -> Beans.typeOf(beanFactory, name));
        BeanDefinition definition = beanFactory.getMergedBeanDefinition(name);
        if (definition.isSingleton()) {
            return Frame.begin(scopes, subject, Frame.Holder.LASTING, services.lastingOwner(name));
        }
        org.springframework.beans.factory.config.Scope custom = definition.isPrototype()
                ? null
                : beanFactory.getRegisteredScope(Objects.requireNonNull(definition.getScope()));
        if (custom == null) {
            return Frame.beginForeign(scopes, subject);
        }
        // A session's bean outlives the request that happens to create it, and so must its transients.
        List<Disposal> made = new CopyOnWriteArrayList<>();
        return Frame.begin(scopes, subject, Frame.Holder.LASTING, disposal -> {
            made.add(disposal);
            if (made.size() == 1) {
                custom.registerDestructionCallback(name + "#transients", () -> {
                    List<Throwable> failures = new ArrayList<>();
                    Disposals.run(made, failures);
                    scopes.report(failures);
                });
            }
        });
    }

    private final class Step implements StartupStep {
        private final StartupStep step;
        private @Nullable Frame frame;
        private List<String> lifted = List.of();

        Step(StartupStep step) {
            this.step = step;
        }

        @Override
        public StartupStep tag(String key, String value) {
            step.tag(key, value);
            if (frame == null && key.equals("beanName")) {
                frame = begin(value);
                lifted = frame == null ? List.of() : CreationMarks.lift(beanFactory, scopes);
            }
            return this;
        }

        @Override
        public StartupStep tag(String key, Supplier<String> value) {
            step.tag(key, value);
            return this;
        }

        @Override
        public void end() {
            if (frame != null) {
                frame.close();
                CreationMarks.restore(beanFactory, lifted);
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
