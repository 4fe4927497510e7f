package dev.autoinject.internal.container;

import dev.autoinject.internal.request.OpenContexts;
import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a stream holds in place of an injector.
 *
 * @param identity tells the injector that was written from others in the same JVM
 * @param contextId the id of its context, which stays the same over a restart
 */
record StoredInjector(int identity, @Nullable String contextId) implements Serializable {

    private Object readResolve() throws ObjectStreamException {
        return OpenContexts.likeliestFirst().stream()
                .map(scopes -> (DefaultInjector) scopes.injector())
                .min(Comparator.comparing((DefaultInjector each) -> each.stored().identity != identity)
                        .thenComparing(each -> !Objects.equals(each.stored().contextId, contextId)))
                .orElseThrow(() -> new InvalidObjectException(
                        "Cannot restore an Injector, a provider or a lazy point: no application context is open."
                                + " Read the object while its application runs."));
    }
}
