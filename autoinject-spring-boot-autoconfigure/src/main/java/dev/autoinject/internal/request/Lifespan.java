package dev.autoinject.internal.request;

/** How long a consumer lives, compared with the current scope. */
public enum Lifespan {
    /** It ends with its scope: a scoped service, a transient made for one, or the scope's own work. */
    SCOPE,
    /** It is known to outlive the scope: a singleton, a static field, a session's bean. */
    LASTING,
    /** We cannot tell, as for a prototype or a caller of {@code getBean}. It may keep whatever it is given. */
    UNKNOWN
}
