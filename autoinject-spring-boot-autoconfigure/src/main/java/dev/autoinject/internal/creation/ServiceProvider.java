package dev.autoinject.internal.creation;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.resolution.Selection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/** A provider whose every call is a look-up. */
final class ServiceProvider implements ObjectProvider<Object> {
    private final InjectionPoint point;
    private final Engine engine;
    private final @Nullable String consumer;

    ServiceProvider(Engine engine, InjectionPoint point, @Nullable String consumer) {
        this.engine = engine;
        this.point = point;
        this.consumer = consumer;
    }

    @Override
    public Object getObject() {
        Object value = getIfAvailable();
        if (value == null) {
            throw engine.values.unresolved(point.core(), selection());
        }
        return value;
    }

    @Override
    public Object getObject(Object... arguments) {
        Selection selection = selection();
        if (selection.outcome() != Selection.Outcome.ONE) {
            throw engine.values.unresolved(point.core(), selection);
        }
        return engine.beanFactory.getBean(selection.chosen().get(0).name(), arguments);
    }

    @Override
    public @Nullable Object getIfAvailable() {
        return engine.values.forLookup(point, consumer);
    }

    @Override
    public @Nullable Object getIfUnique() {
        return selection().outcome() == Selection.Outcome.AMBIGUOUS ? null : getIfAvailable();
    }

    @Override
    public Stream<Object> stream() {
        if (point.shape() != Shape.SINGLE || selection().outcome() == Selection.Outcome.BY_SPRING) {
            return Stream.ofNullable(getIfAvailable());
        }
        return ((List<?>) Objects.requireNonNull(engine.values.forLookup(point.asList(), consumer)))
                .stream().map(Object.class::cast);
    }

    @Override
    public Stream<Object> orderedStream() {
        return stream();
    }

    private Selection selection() {
        return engine.selector.select(point, consumer);
    }
}
