package dev.autoinject;

import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AliasFor;
import org.springframework.stereotype.Component;

/**
 * Registers a class as a service: a full Spring bean with a {@link Lifetime} that can be injected only as the types it
 * names.
 *
 * <p>It is honoured however the class reaches the context. It is not inherited, and works as a meta-annotation.
 *
 * <p>The constructor used is the only one; else the one marked {@link Inject} or {@code @Autowired}; else the one
 * without parameters.
 *
 * <p>A generic service is <em>open</em> if it asks for its type arguments, by injecting {@code Class<T>} for one of its
 * variables or {@code ResolvableType} for its own closed type. Each closed form that is asked for, such as
 * {@code Store<User>}, is then a service of its own. Any other generic service is one instance for all arguments.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Component
@Import(AutoInjectConfiguration.class)
public @interface Service {
    /** The bean name; short for {@link #name()}. */
    @AliasFor(annotation = Component.class, attribute = "value")
    String value() default "";

    /** How long an instance lives. */
    Lifetime lifetime() default Lifetime.SCOPED;

    /**
     * A {@link ScopeValue} type, for a {@link Lifetime#SINGLETON} that has one instance for each value, by {@code equals};
     * by default none.
     *
     * <p>An instance is made on first use, and shared by every scope that has its value. Others get it as they get a scoped
     * service, so a singleton holds a proxy that follows the current scope's value. It holds others as a singleton does, but
     * takes its own value, and services with the same {@code per}, directly. Its constructor and callbacks run in a scope
     * that has its own value and no other. It is disposed after {@link Injector#evict}, or at shutdown.
     */
    Class<?> per() default void.class;

    /**
     * Exactly the types it can be injected as, at Spring's injection points too; their supertypes are not exposed.
     * Empty means its own class only. All the types share one instance per lifetime.
     */
    Class<?>[] types() default {};

    /** The bean name; empty means Spring's default. */
    @AliasFor(annotation = Component.class, attribute = "value")
    String name() default "";

    /**
     * The packages, with their sub-packages, whose classes may inject it; empty means all. The class that declares the
     * injected member counts. Look-ups through {@link Injector} are not restricted.
     */
    String[] visibleTo() default {};

    /**
     * An interface that creates this transient service, and that becomes a singleton bean; by default none.
     *
     * <p>Each of its abstract methods returns the service or one of its {@link #types()}, and has one parameter for each
     * {@link Assisted} one, matched by type, and by name among those of one type. Default methods run as written. A
     * product is advised, decorated and disposed like any transient.
     */
    Class<?> factory() default void.class;
}
