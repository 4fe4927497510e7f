package dev.autoinject.internal.problem;

import org.jspecify.annotations.Nullable;

/**
 * The problems of arguments and their factories that both the compiler and start-up can find. A list of parameters is
 * given as it is written, in brackets.
 */
public final class FactoryWording {
    private FactoryWording() {}

    /** {@code @Assisted} on a method's parameter. */
    public static Finding notOnConstructor(String location) {
        return Finding.invalid(
                location,
                "@Assisted marks only the parameters of a constructor.",
                "move the parameter to the constructor of a TRANSIENT service, or remove @Assisted.");
    }

    /** Assisted parameters of a class that is not a transient service. */
    public static Finding notTransient(String location) {
        return Finding.invalid(
                location,
                "Its constructor has @Assisted parameters, which only the caller of a TRANSIENT service can pass.",
                "make it a @Service(lifetime = Lifetime.TRANSIENT), keeping its other attributes, or remove @Assisted.");
    }

    /** A factory of a service that is shared. */
    public static Finding factoryOfShared(String location, String service, String lifetime) {
        return Finding.invalid(
                location,
                "A factory makes a new instance on each call, but " + service + " is " + lifetime + ".",
                "add lifetime = Lifetime.TRANSIENT to its @Service, or remove the factory.");
    }

    /** A point that asks for a service without the arguments that it needs. */
    public static Finding withoutArguments(
            String location, String service, String assisted, String exposed, @Nullable String factory) {
        String provider = "inject ObjectProvider<" + exposed + "> and call getObject(arguments)";
        return Finding.invalid(
                location,
                service + " takes the @Assisted " + assisted + " from its caller, and nothing passes that here.",
                factory != null
                        ? "inject its factory " + factory + " instead, or " + provider + "."
                        : "name a factory interface with @Service(factory = ...) and inject that, or " + provider
                                + ".");
    }

    /** A factory that cannot be implemented. */
    public static Finding notAnInterface(String location, String service, String factory) {
        return Finding.invalid(
                location,
                "Its factory " + factory + " must be an interface that has an abstract method and is not sealed.",
                "name an interface with a method that returns " + service + ".");
    }

    /** A factory's method that returns something other than its service. */
    public static Finding wrongResult(String location, String service, String returned, String exposed) {
        return Finding.invalid(
                location,
                "A method of the factory of " + service + " must return it or one of its types, but this returns "
                        + returned + ".",
                "return " + exposed + ", or make this a default method.");
    }

    /** A factory's method that lacks an argument. */
    public static Finding lacksArgument(String location, String service, String lacking, String assisted) {
        return Finding.invalid(
                location,
                "It has no parameter for the @Assisted " + lacking + " of " + service + ".",
                "give it the parameters " + assisted + ".");
    }

    /** A factory's method that has an argument too many. The position starts at zero. */
    public static Finding extraArgument(String location, String service, int position, String type) {
        return Finding.invalid(
                location,
                "Its parameter " + (position + 1) + ", of type " + type + ", matches no @Assisted parameter of "
                        + service + ".",
                "remove it, or add it as an @Assisted parameter to the constructor.");
    }

    /** A factory's method whose arguments of one type do not have the constructor's names. */
    public static Finding misnamedArgument(String location, String service, String type, String name) {
        return Finding.invalid(
                location,
                "The arguments of type " + type + " are told apart by name, and none is named " + name + ".",
                "give it a parameter " + type + " " + name + ", as the constructor of " + service + " has.");
    }
}
