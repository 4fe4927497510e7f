package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a constructor parameter of a {@linkplain Lifetime#TRANSIENT transient} service that its caller supplies. The
 * other parameters and the members are injected as usual.
 *
 * <pre>{@code
 * interface Exports { Export to(Path file); }
 *
 * @Service(lifetime = Lifetime.TRANSIENT, factory = Exports.class)
 * class Export { Export(@Assisted Path file, Caller caller) { ... } }
 * }</pre>
 *
 * <p>The caller uses the service's {@linkplain Service#factory() factory}, an {@code ObjectProvider}'s
 * {@code getObject(arguments)}, which takes the assisted parameters in order, or {@link Injector#create}. An argument
 * may be {@code null}. Injecting the service directly is an error, since nothing would supply its arguments.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Assisted {}
