package dev.autoinject.internal.model;

import dev.autoinject.internal.problem.FactoryWording;
import dev.autoinject.internal.problem.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Fits what a caller passes to the parameters of a constructor. Each method throws if that cannot be done. */
public final class Arguments {
    private Arguments() {}

    /** Returns the arguments of a call with variable arity, which Java passes as no array at all if it is one null. */
    public static @Nullable Object[] ofVarargs(@Nullable Object @Nullable [] arguments) {
        return arguments == null ? new Object[1] : arguments;
    }

    /** Checks arguments that are meant for the assisted parameters, in order. */
    public static void requireFit(
            ServiceDefinition service, List<InjectionPoint> assisted, @Nullable Object[] arguments) {
        if (!fitInOrder(assisted, arguments)) {
            throw Finding.invalid(
                            service.type().getName() + " constructor",
                            "It takes " + describe(assisted) + " from its caller, who passed " + describe(arguments)
                                    + ".",
                            "pass one argument for each @Assisted parameter, in their order.")
                    .toException(List.of());
        }
    }

    /** Gives each argument to the parameter of its type, and returns the arguments by their parameters' positions. */
    public static SortedMap<Integer, @Nullable Object> byType(
            InjectedMember constructor, @Nullable Object[] arguments) {
        List<InjectionPoint> points = constructor.points();
        List<InjectionPoint> assisted =
                points.stream().filter(InjectionPoint::isAssisted).toList();
        SortedMap<Integer, @Nullable Object> placed = new TreeMap<>();
        if (fitInOrder(assisted, arguments)) {
            IntStream.range(0, arguments.length)
                    .forEach(i -> placed.put(points.indexOf(assisted.get(i)), arguments[i]));
            return placed;
        }
        List<InjectionPoint> free = new ArrayList<>(points);
        // A null has no type, so it takes an assisted parameter that the others have left.
        List<@Nullable Object> nullsLast = new ArrayList<>(Arrays.asList(arguments));
        nullsLast.sort(Comparator.comparing(Objects::isNull));
        for (Object argument : nullsLast) {
            InjectionPoint best = free.stream()
                    .filter(point -> accepts(point, argument) && (argument != null || point.isAssisted()))
                    .reduce((first, later) -> isBetter(later, first) ? later : first)
                    .orElseThrow(() -> Finding.invalid(
                                    Names.of(constructor.member()),
                                    "No parameter is left for the argument " + describe(new Object[] {argument})
                                            + "; it has " + describe(points) + ".",
                                    argument == null
                                            ? "mark the parameter that is to be null @Assisted."
                                            : "leave the argument out, or add a parameter of its type.")
                            .toException(List.of()));
            free.remove(best);
            placed.put(points.indexOf(best), argument);
        }
        free.retainAll(assisted);
        if (!free.isEmpty()) {
            throw Finding.invalid(
                            Names.of(constructor.member()),
                            "No argument was passed for " + describe(free) + ".",
                            "pass one argument for each @Assisted parameter.")
                    .toException(List.of());
        }
        return placed;
    }

    /** Explains that a service is asked for without the arguments that it needs. */
    public static Finding missing(String location, ServiceDefinition service, List<InjectionPoint> assisted) {
        Class<?> factory = service.factory();
        return FactoryWording.withoutArguments(
                location,
                service.label(),
                describe(assisted),
                Names.simple(service.exposure().types().get(0)),
                factory == null ? null : Names.simple(factory));
    }

    /** Explains that a class with assisted parameters is made in a way that has no caller to pass them. */
    public static Finding notTransient(Class<?> type) {
        return FactoryWording.notTransient(type.getName());
    }

    private static boolean fitInOrder(List<InjectionPoint> points, @Nullable Object[] arguments) {
        boolean fit = points.size() == arguments.length;
        for (int i = 0; fit && i < arguments.length; i++) {
            fit = accepts(points.get(i), arguments[i]);
        }
        return fit;
    }

    private static boolean accepts(InjectionPoint point, @Nullable Object argument) {
        return ClassUtils.isAssignableValue(point.type().toClass(), argument);
    }

    /** An assisted parameter comes first, then the narrower type, then one that does not say where its value is from. */
    private static boolean isBetter(InjectionPoint later, InjectionPoint first) {
        if (later.isAssisted() != first.isAssisted()) {
            return later.isAssisted();
        }
        Class<?> type = later.type().toClass();
        return type == first.type().toClass()
                ? namesItsSource(first) && !namesItsSource(later)
                : first.type().toClass().isAssignableFrom(type);
    }

    private static boolean namesItsSource(InjectionPoint point) {
        return point.name() != null
                || SpringAnnotations.qualifiesOrSupplies(
                        Objects.requireNonNull(point.site().descriptor()).getAnnotations());
    }

    static String describe(List<InjectionPoint> points) {
        return points.stream()
                .map(point -> Names.simple(point.type())
                        + (point.site().name() == null ? "" : " " + point.site().name()))
                .collect(Collectors.joining(", ", "(", ")"));
    }

    /** Names only the classes, since the values may be secret. */
    private static String describe(@Nullable Object[] arguments) {
        return Arrays.stream(arguments)
                .map(each -> each == null ? "null" : Names.simple(each.getClass()))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
