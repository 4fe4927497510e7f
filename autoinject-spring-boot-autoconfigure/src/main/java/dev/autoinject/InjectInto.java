package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects into the object that a field holds, and into its parts in turn, each object once. If the field is
 * {@code null}, an instance of its type is created as a transient.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface InjectInto {
    /** The field's turn, as in {@link Inject#order()}. */
    int order() default Integer.MAX_VALUE;
}
