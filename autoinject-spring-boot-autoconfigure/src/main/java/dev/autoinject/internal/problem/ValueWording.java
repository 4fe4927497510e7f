package dev.autoinject.internal.problem;

import dev.autoinject.WiringProblem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The wording of the problems with scope values and per-value singletons. */
public final class ValueWording {
    /** A reason for {@link #captive}, as are the results of the {@code keptBy} methods. */
    public static final String KEPT_BY_STATIC = "a static member outlives every scope, and would keep its first user's";

    private ValueWording() {}

    public static String keptBySingleton(String holder) {
        return holder + " outlives the scope, and would keep its first user's";
    }

    public static String keptByPerValue(String holder, String per) {
        return holder + " is shared by all scopes with its " + per + ", and would keep its first user's";
    }

    public static String keptByTransient(String holder) {
        return "something that outlives the scope holds this " + holder;
    }

    /** {@code why} ends the sentence "It takes the scope value X directly, but". */
    public static Finding captive(String location, String value, String why) {
        return Finding.error(
                WiringProblem.Code.CAPTIVE_VALUE,
                location,
                "It takes the scope value " + value + " directly, but " + why + ".",
                "inject ObjectProvider<" + value + ">, and ask it for each use.");
    }

    public static Finding lazy(String location, String value) {
        return Finding.invalid(
                location,
                "@Lazy needs a proxy, and the scope value " + value + " is never proxied.",
                "inject ObjectProvider<" + value + "> instead.");
    }

    public static Finding reactive(String location, String value) {
        return Finding.invalid(
                location,
                "The scope value " + value
                        + " is there before the handler is called, and request data is never bound to it.",
                "declare the parameter as " + value + " or Optional<" + value + ">.");
    }

    public static Finding fallback(String location, String value) {
        return Finding.invalid(
                location,
                "The scope value " + value + " cannot have a fallback, since no default is made up for it.",
                "inject Optional<" + value + ">, and choose the default there.");
    }

    public static Finding severalTypes(String location, String type, List<String> valueTypes) {
        return Finding.invalid(
                location,
                type + " is of several scope value types: " + String.join(" and ", valueTypes) + ".",
                "leave @ScopeValue on only one of them.");
    }

    public static Finding twoArguments(String location, String value) {
        return Finding.invalid(
                location,
                "An @InScope method gives its scope each argument of a scope value's type, and this one has two of "
                        + value + ".",
                "pass the second inside another type, or move @InScope to the class and open the scope by hand.");
    }

    public static Finding valueIsService(String location, String value) {
        return Finding.invalid(
                location,
                "It is a @Service and a scope value of the type " + value
                        + ". A value is given to a scope, and never created.",
                "remove @Service, and give the value with Injector.put(value).");
    }

    public static Finding perWithLifetime(String location, String lifetime) {
        return Finding.invalid(
                location,
                "per makes one instance for each value, which a " + lifetime + " service cannot have.",
                "add lifetime = Lifetime.SINGLETON to its @Service, or remove per.");
    }

    /** {@code valueType} is the scope value type that {@code per} is a subtype of, if any. */
    public static Finding perIsNoValue(String location, String per, @Nullable String valueType) {
        return Finding.invalid(
                location,
                "per names " + per + ", which is not marked @ScopeValue.",
                valueType == null ? "mark " + per + " with @ScopeValue." : "write per = " + valueType + ".class.");
    }

    public static Finding perWithoutEquals(String location, String per) {
        return Finding.invalid(
                location,
                "per names " + per + ", which keeps Object.equals, so each request would get an instance of its own.",
                "make " + per + " a record, or give it equals and hashCode.");
    }

    /** {@code what} is "a @Scheduled method", "a runner" or "a Lifecycle". */
    public static Finding perCalledWithoutValue(String location, String what, String per) {
        return Finding.invalid(
                location,
                "There is an instance for each " + per + ", but Spring calls " + what + " for none of them.",
                "move it to a singleton that opens a scope for each " + per + ", and calls this service there.");
    }
}
