package dev.autoinject;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * A bean that bridges another container. It is asked, for {@link Inject} and {@link Injector}, when Spring has no
 * candidate. Several sources are asked in {@code @Order}. What a source supplies stays its own to dispose.
 */
@FunctionalInterface
public interface ServiceSource {
    /**
     * Returns a supplier of the service, if the other container has one. Validation calls this too, so it should create
     * nothing; the supplier is called for each injection.
     *
     * @param type the wanted type, with its type arguments
     * @param name the wanted name, or {@code null} for any
     */
    Optional<Supplier<?>> find(ResolvableType type, @Nullable String name);
}
