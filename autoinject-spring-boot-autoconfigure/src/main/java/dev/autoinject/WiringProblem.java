package dev.autoinject;

import java.io.Serializable;

/**
 * One thing wrong, or worth knowing, about how services are wired.
 *
 * @param code the kind of problem
 * @param severity how much it matters
 * @param location the class, and the member where there is one
 * @param message the location, the cause, the chain that leads there, any candidates and the fix
 */
public record WiringProblem(Code code, Severity severity, String location, String message) implements Serializable {
    /** The kinds of problem. */
    public enum Code {
        /** Nothing matches. */
        MISSING_SERVICE,
        /** Several services match. */
        AMBIGUOUS_SERVICE,
        /** A service has the type, but its {@code types} hide it. */
        NOT_EXPOSED,
        /** A service's {@code visibleTo} excludes the class that asks. */
        NOT_VISIBLE,
        /** Services need each other in order to be created. */
        CYCLE,
        /** Something needs the proxy of a service that cannot have one. */
        UNPROXYABLE,
        /** An annotation or a binding cannot work as written. */
        INVALID_DECLARATION,
        /** A singleton holds a transient for good. */
        CAPTIVE_TRANSIENT,
        /** One element has our annotation beside Spring's or Jakarta's. */
        MIXED_ANNOTATIONS,
        /** An optional injection point stays empty or uses its fallback. */
        UNSATISFIED_OPTIONAL,

        /** A class reads or writes a field of a scoped service's proxy. */
        PROXIED_FIELD,

        /** A scoped or transient service has a {@code @Value} placeholder with no value and no default. */
        MISSING_PROPERTY,

        /** A library treats a scoped or transient service as if it had another lifetime. */
        LIFETIME_IGNORED,

        /** An aspect names Spring's {@code @Service}, which our services do not carry. */
        UNMATCHED_POINTCUT,

        /** A map keyed by an enum has no service for a constant. */
        MISSING_KEY,
        /** Something that may outlive a scope takes a scope value directly. */
        CAPTIVE_VALUE
    }

    /** How much a problem matters. */
    public enum Severity {
        /** Stops start-up, unless {@code autoinject.validation} says otherwise. */
        ERROR,
        /** Is logged as a warning. */
        WARNING,
        /** Is logged at debug level. */
        INFO
    }
}
