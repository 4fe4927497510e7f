package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has {@code autoinject-processor} generate {@code FooFactory.create(...)} for a class {@code Foo}, in its package.
 *
 * <p>The method takes the constructor's parameters, then one per injection point in injection order. It builds,
 * injects and runs {@code @PostConstruct} with no container, so a unit test stops compiling when a dependency is added.
 * An {@link Assisted} argument may be {@code null}. If {@code FooFactory} is the service's own
 * {@linkplain Service#factory() factory}, the generated class is {@code Foo_Factory}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface AutoConstruct {
    /** Whether required arguments are checked for {@code null}, by name. */
    boolean guards() default true;
}
