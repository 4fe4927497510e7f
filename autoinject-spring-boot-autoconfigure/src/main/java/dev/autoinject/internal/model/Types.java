package dev.autoinject.internal.model;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Generic types in one form that can be compared, with type variables replaced by what they stand for. */
public final class Types {
    private Types() {}

    private record Parameterized(Class<?> raw, List<Type> arguments) implements ParameterizedType {
        @Override
        public Type[] getActualTypeArguments() {
            return arguments.toArray(Type[]::new);
        }

        @Override
        public Type getRawType() {
            return raw;
        }

        @Override
        public @Nullable Type getOwnerType() {
            return raw.getDeclaringClass();
        }

        @Override
        public String toString() {
            return raw.getName() + inBrackets(arguments);
        }
    }

    private record Wildcard(Type bound, boolean lower) implements WildcardType {
        @Override
        public Type[] getUpperBounds() {
            return new Type[] {lower ? Object.class : bound};
        }

        @Override
        public Type[] getLowerBounds() {
            return lower ? new Type[] {bound} : new Type[0];
        }

        @Override
        public String toString() {
            return !lower && bound == Object.class ? "?" : (lower ? "? super " : "? extends ") + bound.getTypeName();
        }
    }

    private record ArrayOf(Type component) implements GenericArrayType {
        @Override
        public Type getGenericComponentType() {
            return component;
        }

        @Override
        public String toString() {
            return component.getTypeName() + "[]";
        }
    }

    /** Returns a type with the variables that Spring can resolve replaced. */
    public static Type of(ResolvableType type) {
        Type written = type.getType();
        if (written instanceof Class) {
            return written;
        }
        if (written instanceof WildcardType wildcard) {
            return wildcardOf(wildcard, bound -> of(ResolvableType.forType(bound, type)));
        }
        // Asked directly, Spring answers for an unresolved variable with its bound.
        if (written instanceof TypeVariable
                && !ResolvableType.forClassWithGenerics(Optional.class, type).hasResolvableGenerics()) {
            return written;
        }
        if (type.isArray()) {
            return arrayOf(of(type.getComponentType()));
        }
        List<Type> arguments = Arrays.stream(type.getGenerics()).map(Types::of).toList();
        return arguments.equals(List.of(type.toClass().getTypeParameters()))
                ? type.toClass()
                : new Parameterized(type.toClass(), arguments);
    }

    /** Returns a type with the given variables replaced. */
    public static Type substitute(Type type, Map<Type, Type> bindings) {
        if (type instanceof ParameterizedType parameterized) {
            return new Parameterized(
                    (Class<?>) parameterized.getRawType(),
                    partsOf(type).stream()
                            .map(each -> substitute(each, bindings))
                            .toList());
        }
        if (type instanceof WildcardType wildcard) {
            return wildcardOf(wildcard, bound -> substitute(bound, bindings));
        }
        return type instanceof GenericArrayType array
                ? arrayOf(substitute(array.getGenericComponentType(), bindings))
                : bindings.getOrDefault(type, type);
    }

    /** Returns what the variables of a class and its supertypes stand for. Without arguments, its own stay variables. */
    public static Map<Type, Type> bindingsOf(Class<?> type, List<Type> arguments) {
        Map<Type, Type> bindings = new HashMap<>();
        bind(type, arguments, bindings);
        return bindings;
    }

    private static void bind(Class<?> type, List<Type> arguments, Map<Type, Type> bindings) {
        for (int i = 0; i < arguments.size(); i++) {
            bindings.put(type.getTypeParameters()[i], arguments.get(i));
        }
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .map(each -> substitute(each, bindings))
                .forEach(each -> {
                    if (each instanceof Parameterized parameterized) {
                        bind(parameterized.raw(), parameterized.arguments(), bindings);
                    } else {
                        bind((Class<?>) each, List.of(), bindings);
                    }
                });
    }

    /** Returns a class or one of its supertypes with the arguments that the bindings give it. */
    static Type as(Class<?> supertype, Map<Type, Type> bindings) {
        return supertype.getTypeParameters().length == 0
                ? supertype
                : substitute(new Parameterized(supertype, List.of(supertype.getTypeParameters())), bindings);
    }

    /** Adds the bindings that make a pattern equal to a type, and returns whether there are such. */
    static boolean unify(Type pattern, Type type, Map<Type, Type> bindings) {
        if (pattern instanceof TypeVariable) {
            return bindings.computeIfAbsent(pattern, key -> type).equals(type);
        }
        if (pattern instanceof ArrayOf array && type instanceof Class<?> plain && plain.isArray()) {
            return !plain.componentType().isPrimitive() && unify(array.component(), plain.componentType(), bindings);
        }
        if (pattern instanceof Class || !withoutParts(pattern).equals(withoutParts(type))) {
            return pattern.equals(type);
        }
        List<Type> patterns = partsOf(pattern);
        return IntStream.range(0, patterns.size())
                .allMatch(i -> unify(patterns.get(i), partsOf(type).get(i), bindings));
    }

    /** Returns a type and every type inside it. */
    public static Stream<Type> within(Type type) {
        return Stream.concat(Stream.of(type), partsOf(type).stream().flatMap(Types::within));
    }

    /** Returns a type as Spring's classes take it. */
    public static ResolvableType toResolvable(Type type) {
        return type instanceof Parameterized parameterized
                ? ResolvableType.forClassWithGenerics(
                        parameterized.raw(),
                        parameterized.arguments().stream()
                                .map(Types::toResolvable)
                                .toArray(ResolvableType[]::new))
                : ResolvableType.forType(type);
    }

    /** Returns type arguments as they are written. */
    public static String inBrackets(List<? extends Type> arguments) {
        return arguments.stream().map(Type::getTypeName).collect(Collectors.joining(", ", "<", ">"));
    }

    static List<Type> partsOf(Type type) {
        if (type instanceof ParameterizedType parameterized) {
            return List.of(parameterized.getActualTypeArguments());
        }
        if (type instanceof WildcardType wildcard) {
            return List.of(wildcardOf(wildcard, bound -> bound).bound());
        }
        return type instanceof GenericArrayType array ? List.of(array.getGenericComponentType()) : List.of();
    }

    private static Type withoutParts(Type type) {
        if (type instanceof Parameterized parameterized) {
            return new Parameterized(parameterized.raw(), List.of());
        }
        if (type instanceof Wildcard wildcard) {
            return new Wildcard(Object.class, wildcard.lower());
        }
        return type instanceof ArrayOf ? new ArrayOf(Object.class) : type;
    }

    private static Wildcard wildcardOf(WildcardType wildcard, UnaryOperator<Type> change) {
        boolean lower = wildcard.getLowerBounds().length > 0;
        return new Wildcard(change.apply((lower ? wildcard.getLowerBounds() : wildcard.getUpperBounds())[0]), lower);
    }

    private static Type arrayOf(Type component) {
        return component instanceof Class<?> plain ? plain.arrayType() : new ArrayOf(component);
    }
}
