package dev.autoinject.internal.proxy;

import com.fasterxml.jackson.annotation.JsonValue;

/** Marks a proxy of a service. */
public interface ScopeProxy {
    /** A proxy that Jackson writes as its current target, fields included. */
    interface AsJson extends ScopeProxy {
        /** Returns the instance that calls go to now. */
        @JsonValue
        Object autoInjectTarget();
    }
}
