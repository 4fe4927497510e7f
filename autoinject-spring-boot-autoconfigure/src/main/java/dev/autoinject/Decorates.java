package dev.autoinject;

import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;
import org.springframework.stereotype.Component;

/**
 * Wraps every service exposed as an interface. The class implements that interface and takes the wrapped service as a
 * constructor parameter, whose type arguments narrow what it wraps.
 *
 * <p>A decorator has the wrapped service's lifetime and is no candidate for injection itself. Each layer is disposed
 * once, outermost first, so a decorator should not close what it wraps.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(AutoInjectConfiguration.class)
@Component
public @interface Decorates {
    /** The interface to decorate. */
    Class<?> value();

    /** The layer's place: the lowest is innermost. Ties go by class name. */
    int order() default 0;
}
