package dev.autoinject.internal.request;

import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.SpringAnnotations;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An object that a framework has Spring create through {@code createBean}, and then keeps for good: a constraint
 * validator, a JPA converter or listener, a Jackson handler. Its creation counts as a singleton's. Those frameworks are
 * optional, so their types are recognised by name.
 *
 * @param type the object's class
 * @param lifespan what its injection points count as. They show only at run time, so a missing proxy is a warning there
 * @param createBeanCalls how many calls of {@code createBean} were on the stack when its creation began
 */
record KeptObject(Class<?> type, Lifespan lifespan, long createBeanCalls) {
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
            return Hierarchy.supertypes(type).stream().anyMatch(KeptObject::isHandler);
        }
    };

    KeptObject(Class<?> type, Lifespan lifespan) {
        this(type, lifespan, countCreateBeanCalls());
    }

    boolean isStillBeingCreated() {
        return countCreateBeanCalls() >= createBeanCalls;
    }

    /** Call it at the start of another {@code createBean}. */
    boolean enclosesThisCall() {
        return countCreateBeanCalls() > createBeanCalls;
    }

    private static long countCreateBeanCalls() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getMethodName().equals("createBean"))
                        .count());
    }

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
