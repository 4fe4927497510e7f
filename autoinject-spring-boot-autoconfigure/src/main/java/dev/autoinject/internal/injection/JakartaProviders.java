package dev.autoinject.internal.injection;

/** Keeps the optional Jakarta API out of the classes that are always loaded. */
final class JakartaProviders {
    private JakartaProviders() {}

    static Object of(ServiceProvider provider) {
        // A required point throws by itself, and an optional one gives null, as Spring's provider does.
        return (jakarta.inject.Provider<?>) provider::get;
    }
}
