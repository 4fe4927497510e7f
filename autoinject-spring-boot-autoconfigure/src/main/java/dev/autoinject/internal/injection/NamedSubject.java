package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.scope.Frame;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bean, or an object made elsewhere, that a frame works on. */
public record NamedSubject(String name, Supplier<@Nullable Class<?>> type) implements Frame.Subject {
    static NamedSubject of(String name, Class<?> type) {
        return new NamedSubject(name, () -> type);
    }

    @Override
    public String label() {
        Class<?> known = type.get();
        return known == null ? name : Names.simple(known);
    }
}
