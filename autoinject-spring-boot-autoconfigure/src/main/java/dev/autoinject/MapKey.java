package dev.autoinject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks an annotation that gives a service or bean its key in a map. That annotation must be retained at run time, and
 * its {@code value} must be one enum constant or one class.
 *
 * <pre>{@code
 * @MapKey @Retention(RetentionPolicy.RUNTIME) @interface Pays { Way value(); }
 *
 * @Service(types = Payment.class) @Pays(Way.CARD) class Card implements Payment { ... }
 *
 * @Inject Map<Way, Payment> payments;
 * }</pre>
 *
 * <p>At an {@link Inject} point or a service's constructor, a map with that key type holds the services and beans that
 * carry the annotation, on their class or their {@code @Bean} method. Its values may also be {@code ObjectProvider}s or
 * {@code jakarta.inject.Provider}s, which create only the services that are asked for.
 *
 * <p>A key that is used twice is an error, and an enum constant without a service is a warning. A
 * {@code Map<String, T>} stays keyed by bean name, and a bean that is itself the map wins.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface MapKey {}
