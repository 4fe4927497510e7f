package dev.autoinject;

import dev.autoinject.internal.request.OpenContexts;

/**
 * Static access for code that cannot be injected, such as entities and legacy classes. It works from a constructor,
 * also during start-up.
 *
 * <p>It uses the context of the current scope, or of the bean being created, else the newest open one. With no context
 * open every method throws {@link IllegalStateException}.
 */
public final class Services {
    private Services() {}

    /** Returns the service exposed as a type; see {@link Injector#get(Class)}. */
    public static <T> T get(Class<T> type) {
        return injector().get(type);
    }

    /** Injects an object made elsewhere and returns it; see {@link Injector#injectInto(Object)}. */
    public static <T> T injectInto(T target) {
        return injector().injectInto(target);
    }

    /** Returns the context's injector. */
    public static Injector injector() {
        return OpenContexts.current().injector();
    }
}
