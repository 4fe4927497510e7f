package dev.autoinject.internal.model;

import dev.autoinject.internal.problem.TypeWording;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * The type arguments with which an open class is a wanted type, or why there are none.
 *
 * @param arguments one for each of the class's variables, or none if it does not fit
 * @param obstacle why it does not fit, as the end of a sentence
 * @param vague whether the obstacle is that the wanted type says too little
 */
public record Closing(List<Type> arguments, @Nullable String obstacle, boolean vague) {
    /** Works out how a generic class becomes a type, which is of that class or of a supertype. */
    public static Closing of(Class<?> open, ResolvableType wanted) {
        Type type = Types.of(wanted);
        if (!isDeterminedBy(open, wanted.toClass())) {
            return vague(Names.simple(wanted.toClass()) + " does not name all its type arguments");
        }
        if (type instanceof Class) {
            return vague("a raw type closes nothing");
        }
        if (Types.within(type).anyMatch(TypeVariable.class::isInstance)) {
            return vague("a type variable closes nothing, unless its own class injects its Class and so is open too");
        }
        Map<Type, Type> bindings = new HashMap<>();
        Type pattern = patternOf(open, wanted.toClass());
        boolean fits = Types.unify(pattern, type, bindings);
        if (Stream.concat(fits ? Stream.empty() : Types.partsOf(type).stream(), bindings.values().stream())
                .anyMatch(WildcardType.class::isInstance)) {
            return vague("a wildcard closes nothing");
        }
        return fits
                ? withinBounds(open, bindings)
                : new Closing(List.of(), "it is only ever a " + Names.simple(pattern.getTypeName()), false);
    }

    /** Returns whether the type arguments of a supertype tell all of a class's own. */
    public static boolean isDeterminedBy(Class<?> open, Class<?> supertype) {
        return Types.within(patternOf(open, supertype)).toList().containsAll(List.of(open.getTypeParameters()));
    }

    private static Type patternOf(Class<?> open, Class<?> supertype) {
        return Types.as(supertype, Types.bindingsOf(open, List.of()));
    }

    private static Closing withinBounds(Class<?> open, Map<Type, Type> bindings) {
        List<Type> arguments = new ArrayList<>();
        for (TypeVariable<?> variable : open.getTypeParameters()) {
            Type argument = Objects.requireNonNull(bindings.get(variable));
            for (Type bound : variable.getBounds()) {
                if (!Types.toResolvable(Types.substitute(bound, bindings))
                        .isAssignableFrom(Types.toResolvable(argument))) {
                    return new Closing(
                            List.of(),
                            TypeWording.outsideBound(
                                    Names.simple(argument.getTypeName()),
                                    variable.getName(),
                                    Names.simple(bound.getTypeName())),
                            false);
                }
            }
            arguments.add(argument);
        }
        return new Closing(List.copyOf(arguments), null, false);
    }

    private static Closing vague(String obstacle) {
        return new Closing(List.of(), obstacle, true);
    }
}
