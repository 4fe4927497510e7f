package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Member;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The creation of one instance of a service that is not one of Spring's singletons. */
public final class PendingInstance implements Frame.Subject {
    private final ServiceDefinition service;
    /** What a decorator wraps. */
    final @Nullable Wrapped wrapped;

    /** What the caller passed for the assisted parameters. */
    final @Nullable Object @Nullable [] arguments;

    private final boolean planned;
    private @Nullable Object raw;
    private boolean claimed;
    private boolean stranger;
    private @Nullable Set<Member> resolved;

    /** The instance that a decorator wraps, and the parameter that takes it. */
    public record Wrapped(InjectionPoint point, Object instance) {}

    /** Starts a creation. */
    public PendingInstance(
            ServiceDefinition service,
            @Nullable Wrapped wrapped,
            @Nullable Object @Nullable [] arguments,
            boolean planned) {
        this.arguments = arguments;
        this.service = service;
        this.wrapped = wrapped;
        this.planned = planned;
    }

    /** Returns the creation that the top frame is for, if any. */
    public static @Nullable PendingInstance current(ScopeManager scopes) {
        Frame frame = Frame.innermost(scopes);
        return frame != null && frame.subject() instanceof PendingInstance creation ? creation : null;
    }

    /** Returns the creation that the top frame is for, if it is the named bean's. */
    public static @Nullable PendingInstance current(ScopeManager scopes, String beanName) {
        PendingInstance creation = current(scopes);
        return creation != null && creation.name().equals(beanName) ? creation : null;
    }

    /** Returns whether Spring's factory is yet to be called for it; true only once. */
    public boolean claim() {
        boolean first = !claimed && !planned;
        claimed = true;
        return first;
    }

    /** Notes the object as it was constructed, before any post-processor wrapped it. */
    public void constructed(Object instance) {
        if (raw == null) {
            raw = instance;
        }
    }

    /** Notes that Spring has worked on some other object meanwhile, which has no frame of its own. */
    public void noteStranger() {
        stranger = true;
    }

    /** Notes that Spring has been asked for the value of one of its members. */
    public void noteResolved(Member member) {
        if (!planned) {
            if (resolved == null) {
                resolved = new HashSet<>();
            }
            resolved.add(member);
        }
    }

    /** Returns the members that Spring has been asked about, unless a plan creates it. */
    public Set<Member> resolved() {
        return resolved == null ? Set.of() : resolved;
    }

    /** Returns whether whatever Spring injects now is certain to be this instance. */
    public boolean isUndisturbed() {
        return !stranger;
    }

    /** Returns what is being created. */
    public ServiceDefinition service() {
        return service;
    }

    /** Returns whether a plan creates it, and not Spring. */
    public boolean isPlanned() {
        return planned;
    }

    /** Returns the object as it was constructed, if that has been seen. */
    public @Nullable Object raw() {
        return raw;
    }

    @Override
    public String name() {
        return service.name();
    }

    @Override
    public String label() {
        return service.label();
    }
}
