package dev.autoinject.internal.creation;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scopes;
import org.jspecify.annotations.Nullable;

/** The creation of one instance of a service that is not one of Spring's singletons. */
final class Creation implements Frame.Subject {
    final ServiceRuntime service;
    /** What a decorator wraps. */
    final @Nullable Wrapped wrapped;

    final boolean planned;
    private @Nullable Object raw;
    private boolean claimed;

    record Wrapped(InjectionPoint point, Object instance) {}

    Creation(ServiceRuntime service, @Nullable Wrapped wrapped, boolean planned) {
        this.service = service;
        this.wrapped = wrapped;
        this.planned = planned;
    }

    /** Returns the creation that the top frame is for, if any. */
    static @Nullable Creation current(Scopes scopes) {
        Frame frame = Frame.innermost(scopes);
        return frame != null && frame.subject() instanceof Creation creation ? creation : null;
    }

    /** Returns the creation that the top frame is for, if it is the named bean's. */
    static @Nullable Creation current(Scopes scopes, String beanName) {
        Creation creation = current(scopes);
        return creation != null && creation.name().equals(beanName) ? creation : null;
    }

    /** Returns whether Spring's factory is yet to be called for it; true only once. */
    boolean claim() {
        boolean first = !claimed && !planned;
        claimed = true;
        return first;
    }

    /** Notes the object as it was constructed, before any post-processor wrapped it. */
    void constructed(Object instance) {
        if (raw == null) {
            raw = instance;
        }
    }

    @Nullable
    Object raw() {
        return raw;
    }

    @Override
    public String name() {
        return service.definition().name();
    }

    @Override
    public String label() {
        return Names.simple(service.definition().type());
    }
}
