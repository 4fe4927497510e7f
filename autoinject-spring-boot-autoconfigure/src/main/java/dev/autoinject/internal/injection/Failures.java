package dev.autoinject.internal.injection;

import dev.autoinject.WiringException;
import dev.autoinject.internal.scope.ScopeUnavailableException;
import java.util.function.Supplier;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCreationException;

/**
 * Wraps and unwraps the exceptions of a creation, so that callers see what they would see from Spring or from the report.
 */
public final class Failures {
    private Failures() {}

    /** Returns the exception for the application's code failing while a bean is created, as Spring would throw it. */
    public static BeanCreationException creationFailed(String name, Throwable cause) {
        return new BeanCreationException(name, "Creating the service failed: " + cause, cause);
    }

    /** Runs a call by the application, and throws what {@link #unwrap} makes of its failure. */
    public static <T> T unwrapping(Supplier<T> call) {
        try {
            return call.get();
        } catch (BeansException failure) {
            throw unwrap(failure);
        }
    }

    /** Returns the library's own exception if Spring has wrapped one, since it says all there is to say. */
    public static RuntimeException unwrap(RuntimeException failure) {
        for (Throwable cause = failure; cause instanceof BeansException; cause = cause.getCause()) {
            if (cause instanceof WiringException wiring) {
                return wiring;
            }
            if (cause.getCause() instanceof ScopeUnavailableException unavailable) {
                return unavailable;
            }
        }
        return failure;
    }
}
