package dev.autoinject.internal.scope;

import org.jspecify.annotations.Nullable;

/**
 * Code to run in a scope.
 *
 * @param <T> its result
 * @param <X> what it may throw
 */
@FunctionalInterface
public interface Work<T, X extends Throwable> {
    @Nullable
    T run() throws X;
}
