package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The provider of a scope value. A routing {@code DataSource} asks it for each connection, so it resolves nothing. */
@SuppressWarnings("serial") // It is written as its superclass is.
final class ValueProvider extends ServiceProvider {
    private final ValueFetcher values;
    private final InjectionPoint point;
    private final Class<?> valueType;
    private final Class<?> wanted;

    ValueProvider(ServiceProvider ordinary, ValueFetcher values, InjectionPoint point) {
        super(ordinary);
        this.values = values;
        this.point = point;
        this.valueType = Objects.requireNonNull(point.valueType());
        this.wanted = point.element().toClass();
    }

    @Override
    public @Nullable Object getIfAvailable() {
        Object value = values.current(valueType);
        return wanted == valueType || wanted.isInstance(value) ? value : null;
    }

    @Override
    public Object getObject() {
        Object value = getIfAvailable();
        if (value == null) {
            throw values.missing(wanted, point.site().location());
        }
        return value;
    }

    @Override
    @Nullable
    Object get() {
        return point.required() ? getObject() : getIfAvailable();
    }

    @Override
    public @Nullable Object getIfUnique() {
        return getIfAvailable();
    }

    @Override
    public Stream<Object> stream() {
        return Stream.ofNullable(getIfAvailable());
    }

    @Override
    public Stream<Object> orderedStream() {
        return stream();
    }

    @Override
    public Stream<Object> stream(Predicate<Class<?>> filter, boolean includeNonSingletons) {
        return stream().filter(value -> includeNonSingletons && filter.test(value.getClass()));
    }

    @Override
    public Stream<Object> orderedStream(Predicate<Class<?>> filter, boolean includeNonSingletons) {
        return stream(filter, includeNonSingletons);
    }
}
