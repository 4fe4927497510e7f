package dev.autoinject.internal.creation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.Disposals;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Owner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;

/** Creates the instances that Spring does not keep, hands their disposal to the owner, and decorates them. */
final class Creator {
    private final Engine engine;

    Creator(Engine engine) {
        this.engine = engine;
    }

    Object create(ServiceRuntime service, Plans.Generation generation) {
        Plan plan = engine.plans.planFor(service, generation);
        if (plan != null && plan.handle() != null) {
            return plan.runHandle();
        }
        return create(service, plan, null, null);
    }

    Object createLayer(Decorator decorator, Object inner) {
        ServiceRuntime layer = engine.runtimeOf(decorator.layer());
        return create(
                layer,
                engine.plans.planFor(layer, engine.plans.current()),
                new Creation.Wrapped(decorator.inner(), inner),
                null);
    }

    /** Creates an instance with the factory of a call of {@code getBean}, which may carry arguments. */
    Object createWith(ServiceRuntime service, ObjectFactory<?> factory) {
        return create(service, null, null, factory);
    }

    /** Returns the one instance of a default implementation. Spring keeps it, under a name that no type look-up sees. */
    Object singleton(ServiceRuntime service) {
        String name = service.definition().name();
        Object existing = engine.beanFactory.getSingleton(name);
        return existing != null
                ? existing
                : engine.beanFactory.getSingleton(name, () -> {
                    Frame frame =
                            Frame.begin(engine.scopes, null, Frame.Holder.LASTING, SingletonOwner.after(engine, name));
                    try {
                        Object instance = create(service, null, null, null);
                        // Nothing else would make Spring destroy this name, and so its owner, before its dependencies.
                        engine.beanFactory.registerDisposableBean(name, () -> {});
                        return instance;
                    } finally {
                        frame.close();
                    }
                });
    }

    private Object create(
            ServiceRuntime service,
            @Nullable Plan plan,
            Creation.@Nullable Wrapped wrapped,
            @Nullable ObjectFactory<?> factory) {
        ServiceDefinition definition = service.definition();
        Frame outer = Frame.innermost(engine.scopes);
        Failures.requireDepth(outer, 1, definition.type());
        if (outer != null
                && definition.lifetime() == Lifetime.TRANSIENT
                && definition.kind() != ServiceDefinition.Kind.UNOWNED
                && outer.isWithin(definition.name())) {
            throw service.cycle();
        }
        Owner inherited = outer == null ? null : outer.owner();
        Orphans orphans = inherited == null ? new Orphans() : null;
        Owner owner = inherited == null ? Objects.requireNonNull(orphans) : inherited;
        Creation creation = new Creation(service, wrapped, plan != null);
        Frame frame =
                Frame.begin(engine.scopes, creation, outer == null ? Frame.Holder.UNKNOWN : outer.holder(), owner);
        try {
            Object instance = plan != null ? plan.interpret(creation) : throughSpring(creation, factory);
            Object raw = creation.raw();
            if (raw != null && definition.kind() != ServiceDefinition.Kind.UNOWNED) {
                Disposer.handOver(
                        service, raw, plan != null ? plan.hooks() : engine.beanFactory.getBeanPostProcessors(), owner);
            }
            return engine.decorations.decorate(service, instance);
        } catch (RuntimeException | Error failure) {
            if (orphans != null) {
                orphans.dispose(failure);
            }
            throw failure;
        } finally {
            frame.close();
            if (orphans != null) {
                orphans.leaveToCaller();
            }
        }
    }

    private Object throughSpring(Creation creation, @Nullable ObjectFactory<?> factory) {
        if (factory != null) {
            creation.claim();
            return factory.getObject();
        }
        Plans.Generation generation = engine.plans.current();
        Object instance = engine.pipeline.create(creation.service.definition());
        engine.plans.observe(creation.service, generation, creation.raw(), instance);
        return instance;
    }

    /** Holds what is made with no owner, but only until it is known whether the caller will get it. */
    private static final class Orphans implements Owner {
        private final List<Disposal> made = new ArrayList<>(0);
        private volatile boolean left;

        @Override
        public void own(Disposal disposal) {
            if (!left) {
                made.add(disposal);
            }
        }

        void dispose(Throwable cause) {
            List<Throwable> failures = new ArrayList<>();
            Disposals.run(List.copyOf(made), failures);
            failures.forEach(cause::addSuppressed);
        }

        void leaveToCaller() {
            left = true;
            made.clear();
        }
    }
}
