package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs each call of a bean's method in a fresh scope, which ends after any transaction round the call. On a class it
 * covers every method, and on a {@code @Bean} method every call of that bean, which may be a lambda. Use it for work that has no scope of its own, such as a batch step.
 *
 * <p>The scope starts with the caller's {@link ScopeValue scope values}. If the method itself has this annotation, an
 * argument of a value's type takes the place of the caller's value, and {@code null} leaves the scope without one. A web or
 * message handler's arguments are given as by {@link ServiceScope#put}, so a client's data never replaces a value.
 *
 * <p>It is advice, so it does not apply when an object calls itself. On a scoped service the call goes to the fresh
 * scope's own instance, whoever makes it. If the method returns a {@code CompletionStage}, {@code Mono} or
 * {@code Flux}, or suspends, the scope lasts until the result completes or is cancelled.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface InScope {}
