package dev.autoinject.internal.request;

import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import java.lang.reflect.Member;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One instance of a service that is being created and that Spring will not keep. Spring's callbacks find it through
 * {@link RequestInference}, take the constructor's given arguments from it, and note here what they see.
 */
public final class PendingInstance {
    private final ServiceDefinition service;
    private final @Nullable Object @Nullable [] arguments;
    private final @Nullable InjectionPoint wrappingPoint;

    private State state = State.NEW;
    private @Nullable Object raw;
    private boolean mixedWithOtherObjects;
    private @Nullable Set<Member> resolved;

    private enum State {
        NEW,
        IN_SPRING,
        IN_PLAN
    }

    private PendingInstance(
            ServiceDefinition service,
            @Nullable Object @Nullable [] arguments,
            @Nullable InjectionPoint wrappingPoint) {
        this.service = service;
        this.arguments = arguments;
        this.wrappingPoint = wrappingPoint;
    }

    public static PendingInstance of(ServiceDefinition service) {
        return new PendingInstance(service, null, null);
    }

    /** The arguments are those of the assisted parameters, in their order. */
    public static PendingInstance of(ServiceDefinition service, @Nullable Object @Nullable [] arguments) {
        return new PendingInstance(service, arguments, null);
    }

    /** A decorator's one given argument is the object that it wraps. */
    public static PendingInstance of(Decorator decorator, Object wrapped) {
        return new PendingInstance(decorator.layer(), new Object[] {wrapped}, decorator.inner());
    }

    public ServiceDefinition service() {
        return service;
    }

    /** Returns the constructor's arguments that are given rather than injected. */
    public @Nullable Object @Nullable [] arguments() {
        return arguments;
    }

    /** Returns whether a constructor parameter takes the next of the {@link #arguments()}. */
    public boolean gives(InjectionPoint parameter) {
        return arguments != null && (wrappingPoint == null ? parameter.isAssisted() : wrappingPoint.equals(parameter));
    }

    /** Returns whether a caller chose arguments, with which a service may make more of its kind, as a tree's nodes do. */
    public boolean hasAssistedArguments() {
        return wrappingPoint == null && arguments != null && arguments.length > 0;
    }

    /** Notes that Spring's pipeline starts on this instance. Returns false if its creation had begun already. */
    public boolean beginInSpring() {
        boolean first = state == State.NEW;
        if (first) {
            state = State.IN_SPRING;
        }
        return first;
    }

    public void beginInPlan() {
        state = State.IN_PLAN;
    }

    public boolean isPlanned() {
        return state == State.IN_PLAN;
    }

    public void constructed(Object instance) {
        if (raw == null) {
            raw = instance;
        }
    }

    /** Returns the object as it was constructed, before any post-processor wrapped it, if that has been seen. */
    public @Nullable Object raw() {
        return raw;
    }

    /** Notes a member whose value Spring asked for, which tells a plan what other post-processors inject. */
    public void noteResolved(Member member) {
        if (!isPlanned()) {
            if (resolved == null) {
                resolved = new HashSet<>();
            }
            resolved.add(member);
        }
    }

    public Set<Member> resolved() {
        return resolved == null ? Set.of() : resolved;
    }

    void noteOtherObject() {
        mixedWithOtherObjects = true;
    }

    /** Returns whether Spring has worked on no other object meanwhile, so a point that it resolves must be this one's. */
    boolean isAlone() {
        return !mixedWithOtherObjects;
    }
}
