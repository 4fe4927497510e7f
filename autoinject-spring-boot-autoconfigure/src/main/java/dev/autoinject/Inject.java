package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a field, method, constructor or parameter of any visibility, in any Spring bean, before
 * {@code @PostConstruct}.
 *
 * <p>The member may be a {@code T}, an {@code Optional}, an array, an {@code Iterable}, {@code Collection},
 * {@code List}, {@code Set} or {@code Map<String, T>}, an {@code ObjectProvider} or a {@code jakarta.inject.Provider},
 * and may be {@code @Lazy}. Collections follow {@code @Order}, are empty when nothing matches, and leave out the object
 * being injected.
 *
 * <p>An overriding method runs once, and only if it is annotated itself. Static members are injected once per context,
 * before the class's first instance is made. A parameter's own annotation overrides its method's. On a parameter of a
 * Spring MVC or WebFlux handler method it supplies the service, and request data is never bound to it.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.PARAMETER})
public @interface Inject {
    /**
     * Whether a missing service is an error; ambiguity always is. A missing optional service leaves a field alone. A
     * method is skipped when none of its parameters resolves, and otherwise gets {@code null} for the missing ones.
     */
    boolean required() default true;

    /**
     * The member's turn, ascending, among all fields and methods of the class and its superclasses. Ties go superclass
     * first, then fields before methods, then by name.
     */
    int order() default Integer.MAX_VALUE;

    /** The type to look up where the member, or its element, is declared as another; by default the member's own. */
    Class<?> type() default void.class;

    /** The name of the service to inject; empty means any. Qualifier annotations work too. */
    String name() default "";

    /** A class to create, as a transient that is injected itself, when no service matches; by default none. */
    Class<?> fallback() default void.class;

    /** Whether to leave a field alone that already holds a value. */
    boolean keepExisting() default false;
}
