package dev.autoinject.internal.injection;

import jakarta.inject.Provider;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Keeps the optional Jakarta API out of the classes that are always loaded. */
final class JakartaProviders {
    private JakartaProviders() {}

    static Object of(ServiceProvider provider) {
        return new Adapter(provider);
    }

    /**
     * A required point throws by itself, and an optional one gives null, as Spring's provider does. Stored sessions
     * hold this record, so its name and component must stay.
     */
    private record Adapter(ServiceProvider provider) implements Provider<@Nullable Object>, Serializable {
        @Override
        public @Nullable Object get() {
            return provider.get();
        }
    }
}
