package dev.autoinject.internal.problem;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to change a service's {@code types}, worded so that following it loses nothing that the service has now.
 *
 * @param service the service's simple name
 * @param listed the types that it lists now
 * @param added the types to add, with its own class if that is in use and would be lost
 * @param composed what it has from a composed annotation, if it has no {@code @Service} of its own
 */
public record TypesFix(
        String service,
        List<String> listed,
        List<String> added,
        @Nullable Composed composed) {
    /**
     * The attributes that a new {@code @Service} has to repeat, since it overrides the composed one.
     *
     * @param lifetime the lifetime's name
     * @param visibleTo the packages that may inject the service
     */
    public record Composed(String lifetime, List<String> visibleTo) {}

    /** Returns class literals as the value of an attribute. */
    public static String literals(List<String> types) {
        return types.size() == 1 ? each(types, ", ") : "{" + each(types, ", ") + "}";
    }

    private static String each(List<String> types, String separator) {
        return types.stream().map(type -> type + ".class").collect(Collectors.joining(separator));
    }

    String text() {
        if (!listed.isEmpty()) {
            return change() + ", or inject it as " + listed.get(0) + ".";
        }
        return change()
                + (added.contains(service) ? "." : "; if code looks " + service + " up by class, list that too.");
    }

    private String change() {
        if (composed != null) {
            List<String> packages = composed.visibleTo();
            return "add @Service(lifetime = Lifetime." + composed.lifetime() + ", types = "
                    + literals(Stream.concat(listed.stream(), added.stream()).toList())
                    + (packages.isEmpty() ? "" : ", visibleTo = {\"" + String.join("\", \"", packages) + "\"}")
                    + ") to " + service;
        }
        return listed.isEmpty()
                ? "add types = " + literals(added) + " to the @Service on " + service
                : "add " + each(added, " and ") + " to the types of the @Service on " + service;
    }
}
