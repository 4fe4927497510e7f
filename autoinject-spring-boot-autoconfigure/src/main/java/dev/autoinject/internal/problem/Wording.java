package dev.autoinject.internal.problem;

import dev.autoinject.WiringProblem.Code;
import java.util.List;

/** The problems that both the compiler and start-up can find, worded once. Types are given by their simple names. */
public final class Wording {
    /** The fix for a service that must be a singleton, without its full stop. */
    public static final String MAKE_SINGLETON =
            "make it a @Service(lifetime = Lifetime.SINGLETON), keeping its other attributes";

    /** What separates the fix of a missing service from the way to do without it, which differs by place. */
    public static final String OR_IF_OPTIONAL = "; or, if it is optional, ";

    private Wording() {}

    /** A listed type that the class is not. */
    public static Finding notImplemented(String location, String service, String type) {
        return Finding.invalid(
                location,
                service + " lists " + type + " in its types, but is not a " + type + ".",
                "make " + service + " implement " + type + ", or remove " + type + ".class from types.");
    }

    /** A class to create that is abstract or an interface. */
    public static Finding abstractClass(String location, String type) {
        return Finding.invalid(
                location,
                type + " is abstract, so it cannot be created.",
                "use a concrete class, and list " + type + ".class in its types.");
    }

    public static Finding innerClass(String location, String type) {
        return Finding.invalid(
                location, type + " is an inner class, so it cannot be created on its own.", "declare it static.");
    }

    public static Finding finalField(String location) {
        return Finding.invalid(
                location,
                "A final field cannot be injected.",
                "remove final, or remove @Inject and take the value as a constructor parameter.");
    }

    /** Constructors of which none, or more than one, is chosen. */
    public static Finding noConstructor(String location, String type, int marked) {
        return Finding.invalid(
                location,
                marked > 1
                        ? type + " has " + marked + " constructors marked for injection."
                        : type + " has several constructors, and none is marked or without parameters.",
                "mark exactly one constructor with @Inject.");
    }

    /** A fallback or default implementation that cannot stand in for the wanted type. */
    public static Finding doesNotFit(String location, String role, String given, String wanted) {
        return Finding.invalid(
                location,
                "The " + role + " " + given + " is not a concrete " + wanted + ".",
                "name a concrete class that is a " + wanted + ".");
    }

    /** A {@code @Scope} that contradicts the lifetime. */
    public static Finding clashingScope(String location, String scope, String lifetime) {
        return Finding.invalid(
                location,
                "@Scope(\"" + scope + "\") clashes with the lifetime " + lifetime + ".",
                "remove the scope, and say how long it lives with @Service(lifetime = ...).");
    }

    /** A {@code @Broadcast} member whose type is no interface. */
    public static Finding broadcastOfClass(String location, String type) {
        return Finding.invalid(
                location,
                "@Broadcast needs an interface, and " + type + " is none.",
                "declare the member as an interface whose methods are all void.");
    }

    /** A {@code @Broadcast} interface with a method that returns something. */
    public static Finding broadcastWithResult(String location, String type, String method) {
        return Finding.invalid(
                location,
                "@Broadcast cannot combine the results of " + type + "." + method + "().",
                "make the method void, or inject List<" + type + "> instead.");
    }

    /** A decorator of the wrong form. */
    public static Finding malformedDecorator(String location, String decorator, String type) {
        return Finding.invalid(
                location,
                "A decorator must implement the interface it decorates, and take it as exactly one constructor parameter.",
                "make sure that " + type + " is an interface, " + decorator + " implements it, and the constructor is "
                        + decorator + "(" + type + " inner, ...).");
    }

    /** A service that has the wanted type but does not list it. */
    public static Finding notExposed(String location, String wanted, TypesFix fix) {
        List<String> listed = fix.listed();
        return Finding.error(
                Code.NOT_EXPOSED,
                location,
                fix.service() + " is a " + wanted + ", but is exposed only as "
                        + (listed.isEmpty() ? "its own class" : String.join(", ", listed)) + ".",
                fix.text());
    }

    public static Finding cycle(String location, List<String> steps) {
        return Finding.error(
                Code.CYCLE,
                location,
                "These need each other in order to be created: " + Finding.path(steps),
                "inject one of them as an ObjectProvider or with @Lazy, or move what they share into a new service.");
    }

    public static Finding unproxyable(String location, String service, Obstacle obstacle) {
        return Finding.error(
                Code.UNPROXYABLE,
                location,
                "This outlives a scope, so it needs a proxy of " + service + ", but " + obstacle.reason() + ".",
                obstacle.remedy() + (obstacle.ofClass() ? ", expose " + service + " by interfaces only" : "")
                        + ", or inject ObjectProvider<" + service + ">.");
    }

    /**
     * Why there can be no proxy, and what would change that.
     *
     * @param reason what stands in the way
     * @param remedy what would remove it
     * @param ofClass whether only the class stands in the way, so that exposure by interfaces avoids it
     */
    public record Obstacle(String reason, String remedy, boolean ofClass) {
        public Obstacle(String reason, String remedy) {
            this(reason, remedy, true);
        }

        /** Returns the obstacle where a sealed interface forces a proxy to extend this obstacle's class. */
        public Obstacle behindSealed(String sealed, boolean onlyInterfaces) {
            return new Obstacle(
                    "no proxy can implement the sealed interface " + sealed + ", and " + reason,
                    "remove sealed from " + sealed + (onlyInterfaces ? "" : " and list only interfaces in types"),
                    false);
        }

        public static Obstacle closedClass(String type, String kind) {
            return new Obstacle(type + " is " + kind, "make " + type + " an ordinary, non-final class");
        }

        public static Obstacle finalMethod(String method) {
            return new Obstacle(
                    "the final method " + method + "() would run on the shared proxy and leak state between scopes",
                    "remove final from " + method + "()");
        }
    }
}
