package dev.autoinject.processor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** Questions about the compiler's types and elements. */
record Mirrors(Elements elements, Types types) {
    static Mirrors of(ProcessingEnvironment environment) {
        return new Mirrors(environment.getElementUtils(), environment.getTypeUtils());
    }

    static TypeElement elementOf(DeclaredType type) {
        return (TypeElement) type.asElement();
    }

    static Optional<TypeElement> classOf(TypeMirror type) {
        return type.getKind() == TypeKind.DECLARED ? Optional.of(elementOf((DeclaredType) type)) : Optional.empty();
    }

    static String simple(Element element) {
        return element.getSimpleName().toString();
    }

    /** Returns a type as the report writes it: by simple names, and without its annotations. */
    static String simple(TypeMirror type) {
        if (type instanceof ArrayType array) {
            return simple(array.getComponentType()) + "[]";
        }
        if (type instanceof WildcardType wildcard) {
            return wildcard.getExtendsBound() != null
                    ? "? extends " + simple(wildcard.getExtendsBound())
                    : wildcard.getSuperBound() != null ? "? super " + simple(wildcard.getSuperBound()) : "?";
        }
        if (type instanceof DeclaredType declared) {
            StringJoiner arguments = new StringJoiner(", ", "<", ">").setEmptyValue("");
            declared.getTypeArguments().forEach(argument -> arguments.add(simple(argument)));
            return simple(declared.asElement()) + arguments;
        }
        return type instanceof TypeVariable variable
                ? simple(variable.asElement())
                : type.getKind().name().toLowerCase(Locale.ROOT);
    }

    static boolean is(Element element, Modifier modifier) {
        return element.getModifiers().contains(modifier);
    }

    /** Returns a type with all the types that are written inside it. */
    static Stream<TypeMirror> parts(@Nullable TypeMirror type) {
        if (type instanceof ArrayType array) {
            return parts(array.getComponentType());
        }
        if (type instanceof WildcardType wildcard) {
            return Stream.concat(parts(wildcard.getExtendsBound()), parts(wildcard.getSuperBound()));
        }
        return type instanceof DeclaredType declared
                ? Stream.concat(
                        Stream.of(type), declared.getTypeArguments().stream().flatMap(Mirrors::parts))
                : Stream.ofNullable(type);
    }

    /** Returns a class with all the classes nested in it. */
    static Stream<TypeElement> withNested(TypeElement type) {
        return Stream.concat(
                Stream.of(type),
                ElementFilter.typesIn(type.getEnclosedElements()).stream().flatMap(Mirrors::withNested));
    }

    /** Returns a class and its superclasses below {@code Object}, topmost first. */
    static List<TypeElement> hierarchy(TypeElement type) {
        List<TypeElement> classes = new ArrayList<>();
        // Broken source can make a class its own ancestor.
        for (TypeElement each = type;
                each != null && each.getSuperclass().getKind() != TypeKind.NONE && !classes.contains(each);
                each = classOf(each.getSuperclass()).orElse(null)) {
            classes.add(0, each);
        }
        return classes;
    }

    /** Returns a class with its superclasses and interfaces, as far as they are resolved. */
    static Set<TypeElement> supertypes(TypeElement type) {
        Set<TypeElement> all = new LinkedHashSet<>();
        Deque<TypeElement> pending = new ArrayDeque<>(List.of(type));
        while (!pending.isEmpty()) {
            TypeElement next = pending.pop();
            if (all.add(next)) {
                direct(next).flatMap(each -> classOf(each).stream()).forEach(pending::add);
            }
        }
        return all;
    }

    /** Returns whether all of a class's supertypes exist; a missing one may be generated yet, or be an error of its own. */
    static boolean isResolved(TypeElement type) {
        return type.asType().getKind() != TypeKind.ERROR
                && supertypes(type).stream()
                        .flatMap(Mirrors::direct)
                        .noneMatch(each -> each.getKind() == TypeKind.ERROR);
    }

    private static Stream<TypeMirror> direct(TypeElement type) {
        return Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream());
    }

    static boolean isA(TypeElement type, TypeElement other) {
        return supertypes(type).contains(other) || other.getQualifiedName().contentEquals("java.lang.Object");
    }

    /** Returns whether Lombok may add constructors to a class, which it may not have done yet. */
    static boolean usesLombok(TypeElement type) {
        return type.getAnnotationMirrors().stream()
                .anyMatch(mirror -> Marker.nameOf(mirror).startsWith("lombok."));
    }

    /** Returns a supertype with the type arguments that a class gives it, or as it is if it is none. */
    DeclaredType asSupertype(TypeElement type, TypeElement supertype) {
        Deque<TypeMirror> pending = new ArrayDeque<>(List.of(type.asType()));
        while (!pending.isEmpty()) {
            TypeMirror next = pending.pop();
            if (classOf(next).filter(supertype::equals).isPresent()) {
                return (DeclaredType) next;
            }
            pending.addAll(types.directSupertypes(next));
        }
        return (DeclaredType) supertype.asType();
    }

    String binaryName(TypeElement type) {
        return elements.getBinaryName(type).toString();
    }

    /** Returns where an element is, as the start-up report writes it. */
    String locationOf(Element element) {
        if (element instanceof TypeElement type) {
            return binaryName(type);
        }
        Element parent = parentOf(element);
        return switch (element.getKind()) {
            case PARAMETER ->
                locationOf(parent) + ", parameter "
                        + (((ExecutableElement) parent).getParameters().indexOf(element) + 1) + " (" + simple(element)
                        + ")";
            case CONSTRUCTOR -> locationOf(parent) + " constructor";
            case METHOD -> locationOf(parent) + "." + simple(element) + "()";
            default -> locationOf(parent) + "." + simple(element);
        };
    }

    /** Returns the class of a member, the method of a parameter, or whatever holds a class. */
    static Element parentOf(Element element) {
        return Objects.requireNonNull(element.getEnclosingElement());
    }
}
