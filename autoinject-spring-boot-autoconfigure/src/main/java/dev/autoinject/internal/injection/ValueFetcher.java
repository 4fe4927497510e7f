package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.internal.request.Lifespan;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeUnavailableException;
import dev.autoinject.internal.scope.ValueSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives scope values to the points that take them, and keeps them from any consumer that could outlive their scope. */
public final class ValueFetcher {
    private final RequestInference inference;

    public ValueFetcher(RequestInference inference) {
        this.inference = inference;
    }

    /** Returns the value, or {@code null} if the point is optional and there is none. */
    public @Nullable Object forPoint(InjectionPoint point, ServiceRequest request) {
        Class<?> type = Objects.requireNonNull(point.valueType());
        Object value = find(type, point, request);
        if (point.element().toClass().isInstance(value)) {
            return value;
        }
        if (point.required()) {
            throw missing(point.element().toClass(), point.site().location());
        }
        return null;
    }

    private @Nullable Object find(Class<?> type, InjectionPoint point, ServiceRequest request) {
        ValueSet own = request.valueSetOf(type);
        if (own != null) {
            return own.value();
        }
        if (request.lookup()) {
            return current(type);
        }
        if (request.lifespan() != Lifespan.SCOPE && request.lifespan() != Lifespan.CALLER) {
            throw request.chain()
                    .failure(ValueWording.captive(
                            point.site().location(),
                            Names.simple(type),
                            "this object may outlive the scope, and would keep its first user's"));
        }
        Scope scope = request.lifespan() == Lifespan.SCOPE ? request.scope() : inference.scopeWithValues();
        if (scope == null) {
            return null;
        }
        return point.required() ? scope.values().get(type) : scope.valueOrLeaveEmpty(type);
    }

    /** Returns the value that a look-up gets now. */
    public @Nullable Object current(Class<?> type) {
        Scope scope = inference.scopeWithValues();
        return scope == null ? null : scope.values().get(type);
    }

    public ScopeUnavailableException missing(Class<?> wanted, String consumer) {
        return ScopeUnavailableException.noValue(wanted, consumer, inference.scopeWithValues() != null);
    }
}
