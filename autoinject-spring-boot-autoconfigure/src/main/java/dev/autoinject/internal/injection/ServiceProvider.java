package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.resolution.Selector;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** A provider whose every call is a look-up. */
final class ServiceProvider implements ObjectProvider<Object> {
    private final InjectionPoint point;
    private final Values values;
    private final Selector selector;
    private final DefaultListableBeanFactory beanFactory;
    private final @Nullable String consumer;

    ServiceProvider(
            Values values,
            Selector selector,
            DefaultListableBeanFactory beanFactory,
            InjectionPoint point,
            @Nullable String consumer) {
        this.values = values;
        this.selector = selector;
        this.beanFactory = beanFactory;
        this.point = point;
        this.consumer = consumer;
    }

    @Override
    public Object getObject() {
        Object value = getIfAvailable();
        if (value == null) {
            throw values.unresolved(point.core(), selection());
        }
        return value;
    }

    @Override
    public Object getObject(Object... arguments) {
        Selection selection = selection();
        if (selection.outcome() != Selection.Outcome.ONE) {
            throw values.unresolved(point.core(), selection);
        }
        return beanFactory.getBean(selection.chosen().get(0).name(), arguments);
    }

    @Override
    public @Nullable Object getIfAvailable() {
        return values.forLookup(point, consumer);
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
        return ((List<?>) Objects.requireNonNull(values.forLookup(point.asList(), consumer)))
                .stream().map(Object.class::cast);
    }

    @Override
    public Stream<Object> orderedStream() {
        return stream();
    }

    private Selection selection() {
        return selector.select(point, consumer);
    }
}
