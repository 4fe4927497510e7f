package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.SpringAnnotations;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Recognises the objects that a framework has Spring create once, and then keeps. Their types are optional, so go by name. */
final class KeptObjects {
    private static final List<String> KEPT_TYPES = List.of(
            "jakarta.validation.",
            "jakarta.persistence.",
            "org.hibernate.",
            "com.fasterxml.jackson.",
            "tools.jackson.");
    private static final Set<String> ENTITY_CALLBACKS = Stream.of(
                    "PrePersist", "PostPersist", "PreUpdate", "PostUpdate", "PreRemove", "PostRemove", "PostLoad")
            .map(name -> "jakarta.persistence." + name)
            .collect(Collectors.toSet());

    /** A boolean refers to no class loader, so this cache leaks none. */
    private static final ClassValue<Boolean> KEPT = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Hierarchy.supertypes(type).stream().anyMatch(KeptObjects::isHandler);
        }
    };

    private KeptObjects() {}

    static boolean isKept(Class<?> type) {
        return KEPT.get(type);
    }

    /** Returns whether it is kept, and is not one of the framework's own, which ask for no service. */
    static boolean isApplications(Class<?> type) {
        return isKept(type) && KEPT_TYPES.stream().noneMatch(type.getName()::startsWith);
    }

    private static boolean isHandler(Class<?> type) {
        String name = type.getName();
        if (KEPT_TYPES.stream().anyMatch(name::startsWith)) {
            // Entities and values implement these, and come and go.
            return !name.matches(".*\\.(engine\\.spi|proxy)\\..*|.*(JsonSerializable|JacksonSerializable|Versioned).*");
        }
        // A listener takes the entity as a parameter; an entity's own callback has none.
        return !Hierarchy.isPlatform(type)
                && Arrays.stream(type.getDeclaredMethods())
                        .anyMatch(method ->
                                method.getParameterCount() == 1 && SpringAnnotations.has(method, ENTITY_CALLBACKS));
    }
}
