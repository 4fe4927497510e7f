package dev.autoinject.internal.request;

/** How long a consumer lives, compared with the current scope. */
public enum Lifespan {
    /** It ends with its scope: a scoped service, a transient made for one, or the scope's own work. */
    SCOPE,
    /** It is, or was made for, a look-up whose results no scope disposes, such as a message listener's. */
    CALLER,
    /** It ends with the set of one value's singletons: a per-value singleton, or a transient made for one. */
    PER_VALUE,
    /** It is known to outlive the scope: a singleton, a static field, a session's bean. */
    LASTING,
    /** We cannot tell, as for a prototype or a caller of {@code getBean}. It may keep whatever it is given. */
    UNKNOWN
}
