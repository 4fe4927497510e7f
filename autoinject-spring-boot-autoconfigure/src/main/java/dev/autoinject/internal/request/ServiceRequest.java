package dev.autoinject.internal.request;

import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ValueSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * On whose behalf a service is wanted. It is passed down from an injection point or a look-up to everything that is
 * created for it, and it alone decides between instance and proxy, and who disposes a transient.
 *
 * <p>Code that knows its consumer builds the request here. Code that is called without being told asks
 * {@link RequestInference}.
 *
 * @param lifespan how long the consumer lives
 * @param lookup whether the consumer fetches the service to use it now, rather than having it injected to keep
 * @param consumer the consumer's bean name, if it has one
 * @param owner who disposes the transients that are made; {@code null} leaves them to the caller
 * @param chain the creations that led here
 */
public record ServiceRequest(
        Lifespan lifespan,
        boolean lookup,
        @Nullable String consumer,
        @Nullable Owner owner,
        CreationChain chain) {
    /** Returns the request of a scope for one of its own instances. */
    public static ServiceRequest scoped(Scope scope, CreationChain chain) {
        return new ServiceRequest(Lifespan.SCOPE, false, null, scope, chain);
    }

    /** Returns the request of a singleton, or of something else that outlives every scope. */
    public static ServiceRequest lasting(@Nullable Owner owner, CreationChain chain) {
        return new ServiceRequest(Lifespan.LASTING, false, null, owner, chain);
    }

    /** Returns a request for a value that is the same whoever asks, such as a singleton. */
    public static ServiceRequest forSharedValue(String consumer) {
        return new ServiceRequest(Lifespan.UNKNOWN, false, consumer, null, CreationChain.EMPTY);
    }

    /** Returns the request of a {@link ValueSet} for one of its instances, given the owner that it provided. */
    public static ServiceRequest perValue(Owner member, CreationChain chain) {
        return new ServiceRequest(Lifespan.PER_VALUE, false, null, member, chain);
    }

    public boolean isLasting() {
        return lifespan == Lifespan.LASTING || lifespan == Lifespan.PER_VALUE;
    }

    /** Returns the set of per-value singletons that the consumer ends with, if there is one. */
    public @Nullable ValueSet valueSet() {
        return lifespan == Lifespan.PER_VALUE && owner instanceof ValueSet.Member member ? member.set() : null;
    }

    /** Returns the same, if the set is that of a value of this type. */
    public @Nullable ValueSet valueSetOf(@Nullable Class<?> valueType) {
        ValueSet set = valueSet();
        return set != null && set.type() == valueType ? set : null;
    }

    /** Returns the scope that the consumer ends with, or {@code null} if it may outlive the current one. */
    public @Nullable Scope scope() {
        return lifespan == Lifespan.SCOPE && owner instanceof Scope scope ? scope : null;
    }

    /** Returns the request for the dependencies of a subject that is made for this one, and so lives as long. */
    public ServiceRequest forDependenciesOf(Subject subject) {
        return forDependenciesOf(subject, owner);
    }

    public ServiceRequest forDependenciesOf(Subject subject, @Nullable Owner newOwner) {
        return new ServiceRequest(lifespan, false, subject.name(), newOwner, chain.then(subject));
    }

    /** Returns the request for the injection points of another consumer that lives as long, which may have no name. */
    public ServiceRequest injectedInto(@Nullable String name) {
        return !lookup && Objects.equals(name, consumer)
                ? this
                : new ServiceRequest(lifespan, false, name, owner, chain);
    }

    /** Returns the request as its consumer makes it at another time, when other creations are under way. */
    public ServiceRequest withChain(CreationChain other) {
        return new ServiceRequest(lifespan, lookup, consumer, owner, other);
    }
}
