package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the default implementation of an interface or abstract class. It serves {@link Inject}, services' constructors
 * and {@link Injector} while no other bean serves that type.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface ImplementedBy {
    /** The implementation, which needs no annotation of its own. */
    Class<?> value();

    /** How long an instance of it lives. */
    Lifetime lifetime() default Lifetime.TRANSIENT;
}
