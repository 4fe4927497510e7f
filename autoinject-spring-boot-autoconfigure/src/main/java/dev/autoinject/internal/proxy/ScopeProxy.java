package dev.autoinject.internal.proxy;

import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;

/** Marks a proxy of a service. */
public interface ScopeProxy extends Serializable {
    /** Returns what is serialised in the proxy's place. */
    Object writeReplace();

    /** A proxy that Jackson writes as its current target, fields included. */
    interface AsJson extends ScopeProxy {
        /** Returns the instance that calls go to now. */
        @JsonValue
        Object autoInjectTarget();
    }
}
