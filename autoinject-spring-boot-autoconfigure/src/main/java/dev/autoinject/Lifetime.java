package dev.autoinject;

/** How long a service's instance lives, and who shares it. */
public enum Lifetime {
    /** One instance per application, disposed at shutdown. */
    SINGLETON,

    /** One instance per {@link ServiceScope}, disposed when that scope ends. */
    SCOPED,

    /**
     * A new instance per injection point or look-up. It is disposed with the singleton it was made for, else with the
     * current scope; with neither it is the caller's.
     */
    TRANSIENT
}
