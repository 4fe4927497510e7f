package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects every {@code null}, non-final instance field of a class and its superclasses for which a service exists.
 * Fields of value types such as {@code String} are left alone, and so are those marked {@link NoInject}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface InjectAll {}
