package dev.autoinject;

/**
 * A bean that registers what cannot be annotated.
 *
 * <p>Modules run before any other bean exists, so that auto-configured defaults back off for their bindings. A module,
 * and the class whose non-static {@code @Bean} method makes it, can be given the {@code Environment} and {@code @Value}
 * properties but no beans; a factory binding can look those up later.
 */
@FunctionalInterface
public interface ServiceModule {
    /** Declares the bindings. Using {@code bindings} after this method has returned is an error. */
    void configure(ServiceBindings bindings);
}
