package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a type whose objects say whom or what a scope's work is for: the tenant, the user, the job.
 *
 * <pre>{@code
 * @ScopeValue record Tenant(String id) {}
 *
 * injector.put(new Tenant(header));                                  // in a filter
 * @Service class Orders { Orders(Tenant tenant) { ... } }            // a scoped service takes the value
 * @Component class Router { Router(ObjectProvider<Tenant> tenant) { ... } }    // a singleton asks each time
 * }</pre>
 *
 * <p>A value is given to a scope once and never changes there, so the scope's tasks can share it. It is given with
 * {@link Injector#put}, {@link ServiceScope#put}, {@link Injector#openScope(Object...)}, or as an argument of a method that
 * itself has {@link InScope}. A scope that is opened inside another starts with that one's values.
 *
 * <p>A scoped service, a transient made for one, a look-up and a handler's parameter take the value itself. Anything that
 * may outlive the scope takes an {@code ObjectProvider} or a {@code Provider}. No default is ever made up: without a value,
 * an optional point is empty, and any other use throws an {@link IllegalStateException}.
 *
 * <p>The type must be immutable, and its {@code equals} must identify a value across the whole application. It needs no
 * scan. An object is known by the one type among its class, superclasses and interfaces that has this annotation. A value
 * is never proxied, injected into or disposed, and its contents appear in no log, error or endpoint.
 *
 * @see Service#per()
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface ScopeValue {
    /**
     * Whether the value chooses the database connection. Giving or replacing such a value while a JDBC connection or an
     * {@code EntityManager} is bound to the thread throws an {@link IllegalStateException}, since the work would go on in
     * the old database. {@link Injector#detachedScope} does not check.
     */
    boolean selectsDatabase() default false;
}
