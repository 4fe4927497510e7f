package dev.autoinject.internal.resolution;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ServiceDefinition;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that could serve an injection point.
 *
 * @param name its bean name
 * @param type its class, as far as is known
 * @param service its definition, if it is one of ours
 * @param external its supplier, if another container has it
 */
public record Candidate(
        String name,
        Class<?> type,
        @Nullable ServiceDefinition service,
        @Nullable Supplier<?> external) {
    public static Candidate of(ServiceDefinition service) {
        return new Candidate(service.name(), service.type(), service, null);
    }

    /** Returns whether it is one of our services, with this lifetime. */
    public boolean is(Lifetime lifetime) {
        return service != null && service.lifetime() == lifetime;
    }
}
