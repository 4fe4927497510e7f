package dev.autoinject.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * As what, and to whom, a service can be injected.
 *
 * @param types exactly the types it can be injected as
 * @param listed whether its author listed them, rather than leaving the default
 * @param visibleTo the packages that may inject it; empty means all
 */
public record Exposure(List<Class<?>> types, boolean listed, List<String> visibleTo) {
    public static Exposure ofSelf(Class<?> type) {
        return new Exposure(List.of(type), false, List.of());
    }

    /** Returns whether the class may inject the service; {@code null} stands for a look-up. */
    public boolean admits(@Nullable Class<?> consumer) {
        return consumer == null || admitsPackage(consumer.getPackageName());
    }

    /** Returns whether the classes of a package may inject the service. */
    public boolean admitsPackage(String name) {
        return visibleTo.isEmpty()
                || visibleTo.stream().anyMatch(allowed -> name.equals(allowed) || name.startsWith(allowed + "."));
    }

    /** Returns whether a proxy needs no more than interfaces. */
    public boolean isByInterfaces() {
        return types.stream().allMatch(type -> type.isInterface() && !type.isSealed());
    }
}
