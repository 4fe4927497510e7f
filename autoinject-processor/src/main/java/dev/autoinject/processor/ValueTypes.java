package dev.autoinject.processor;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Finds the {@code @ScopeValue} type by which a class's objects are known, by the same rules as the run-time model. */
final class ValueTypes {
    private ValueTypes() {}

    /** Returns the marked types among a class and its supertypes, in the order that start-up names them. */
    static List<TypeElement> allOf(TypeElement type) {
        Set<TypeElement> all = new LinkedHashSet<>();
        collect(type, all);
        return all.stream()
                .filter(each -> each.getAnnotationMirrors().stream()
                        .map(Marker::nameOf)
                        .anyMatch("dev.autoinject.ScopeValue"::equals))
                .toList();
    }

    private static void collect(TypeElement type, Set<TypeElement> all) {
        if (all.add(type)) {
            Mirrors.classOf(type.getSuperclass()).ifPresent(parent -> collect(parent, all));
            type.getInterfaces().forEach(each -> Mirrors.classOf(each).ifPresent(parent -> collect(parent, all)));
        }
    }

    static Optional<TypeElement> of(TypeElement type) {
        return allOf(type).stream().findFirst();
    }

    /** Returns the class of a value that a point of this type would keep, itself or inside an {@code Optional}. */
    static Optional<TypeElement> heldBy(TypeMirror type) {
        if (type instanceof DeclaredType declared
                && Mirrors.elementOf(declared).getQualifiedName().contentEquals("java.util.Optional")) {
            return declared.getTypeArguments().stream().findFirst().flatMap(ValueTypes::heldBy);
        }
        return Mirrors.classOf(type).filter(each -> of(each).isPresent());
    }

    /** Returns whether a class is certain to keep {@code Object.equals}. Lombok may not have written its own yet. */
    static boolean keepsObjectEquals(TypeElement type) {
        return !Mirrors.is(type, Modifier.ABSTRACT)
                && Mirrors.hierarchy(type).stream()
                        .noneMatch(each -> Mirrors.usesLombok(each)
                                || ElementFilter.methodsIn(each.getEnclosedElements()).stream()
                                        .anyMatch(ValueTypes::isEquals));
    }

    private static boolean isEquals(ExecutableElement method) {
        return method.getSimpleName().contentEquals("equals")
                && method.getParameters().size() == 1
                && Mirrors.classOf(method.getParameters().get(0).asType())
                        .filter(each -> each.getQualifiedName().contentEquals("java.lang.Object"))
                        .isPresent();
    }
}
