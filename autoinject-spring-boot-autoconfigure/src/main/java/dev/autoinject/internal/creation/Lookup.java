package dev.autoinject.internal.creation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;

/** A look-up that remembers the shortest way to repeat itself. */
public final class Lookup {
    private final Engine engine;
    private final InjectionPoint point;
    private volatile @Nullable Shortcut shortcut;

    private record Shortcut(Plans.Generation generation, ServiceRuntime service, boolean scoped, Class<?> type) {}

    /** Creates the look-up of a point. */
    public Lookup(Engine engine, InjectionPoint point) {
        this.engine = engine;
        this.point = point;
    }

    /** Returns the value, or {@code null} if an optional service is missing. */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object get() {
        Shortcut known = shortcut;
        Plans.Generation generation = engine.plans.current();
        if (known == null || known.generation() != generation) {
            return resolve(generation);
        }
        try {
            return known.scoped()
                    ? known.service().scopedForLookup(known.type())
                    : engine.creator.create(known.service(), generation);
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        }
    }

    /** Returns whether something serves it, without creating that. */
    public boolean isResolvable() {
        Selection selection = engine.selector.select(point, null);
        return !selection.injected().isEmpty() || selection.outcome() == Selection.Outcome.BY_SPRING;
    }

    /** Throws what {@link #get()} would throw for want of a service, without creating one. */
    public void requireResolvable() {
        if (!isResolvable()) {
            throw engine.values.unresolved(point, engine.selector.select(point, null));
        }
    }

    private @Nullable Object resolve(Plans.Generation generation) {
        Object value = engine.values.forLookup(point, null);
        if (value != null && point.shape() == Shape.SINGLE) {
            List<Candidate> chosen = engine.selector.select(point, null).chosen();
            ServiceDefinition service = chosen.isEmpty() ? null : chosen.get(0).service();
            if (service != null
                    && service.lifetime() != Lifetime.SINGLETON
                    && engine.runtimeOf(service).engine().equals(engine)) {
                shortcut = new Shortcut(
                        generation,
                        engine.runtimeOf(service),
                        service.lifetime() == Lifetime.SCOPED,
                        point.element().toClass());
            }
        }
        return value;
    }
}
