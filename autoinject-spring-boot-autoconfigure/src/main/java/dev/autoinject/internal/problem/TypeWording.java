package dev.autoinject.internal.problem;

import dev.autoinject.WiringProblem.Code;
import java.util.List;

/** The problems of map keys and type arguments that both the compiler and start-up can find. */
public final class TypeWording {
    private TypeWording() {}

    /** A key annotation whose value cannot be a key. */
    public static Finding unusableKey(String location) {
        return Finding.invalid(
                location,
                "A @MapKey annotation needs an element named value that is one enum constant or one class.",
                "declare it as, for example, Way value() or Class<?> value(). A Map<String, T> is keyed by bean name.");
    }

    /** A key annotation that reflection cannot see. */
    public static Finding keyNotRetained(String location) {
        return Finding.invalid(
                location,
                "This @MapKey annotation is not retained at run time, so no map can see its keys.",
                "add @Retention(RetentionPolicy.RUNTIME) to it.");
    }

    /** Keys that each belong to several services. */
    public static Finding keysUsedTwice(String location, List<String> keys) {
        return Finding.error(
                Code.AMBIGUOUS_SERVICE,
                location,
                "Several services have the key " + String.join(", and several ", keys) + ".",
                "give each a key of its own, or switch all but one off with a condition.");
    }

    /** Returns why a type argument does not close a service, as the end of a sentence. */
    public static String outsideBound(String argument, String variable, String bound) {
        return argument + " is outside the bound " + variable + " extends " + bound;
    }

    /** Returns the sentence that says why an open service does not fit. */
    public static String openBut(String service, String obstacle) {
        return service + " is open, but " + obstacle + ".";
    }

    /** A type that open services have the class of, and that none of them accepts. */
    public static Finding notClosed(String location, String wanted, String reasons, String service) {
        return Finding.error(
                Code.MISSING_SERVICE,
                location,
                "No service is exposed as " + wanted + ". " + reasons,
                "use a type argument that " + service + " accepts, or declare a service for " + wanted + ".");
    }
}
