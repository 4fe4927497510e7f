package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** Finds the classes that can be constructed by the container, but not by a generated factory. */
final class FactoryChecks {
    private FactoryChecks() {}

    static Optional<Finding> problemOf(SourceClass source, Mirrors mirrors) {
        TypeElement type = source.type();
        String location = mirrors.locationOf(type);
        for (Element each = type; each instanceof TypeElement; each = Mirrors.parentOf(each)) {
            if (Mirrors.is(each, Modifier.PRIVATE)) {
                return Optional.of(Finding.invalid(
                        location,
                        "A factory cannot name the private class " + Mirrors.simple(each) + ".",
                        "make it package-private."));
            }
        }
        ExecutableElement constructor = source.constructor();
        boolean generatesConstructor = type.getAnnotationMirrors().stream()
                .map(Marker::nameOf)
                .anyMatch(name -> name.matches("lombok\\.((Required|All)ArgsConstructor|Data|Value)"));
        if (constructor == null
                || (generatesConstructor && constructor.getParameters().isEmpty() && hasUnsetFinalField(type))) {
            return Optional.of(
                    Finding.invalid(
                            location,
                            "Its constructor is not there yet, or there is no telling which to call.",
                            "list Lombok before autoinject-processor on the processor path, and mark exactly one constructor with @Inject."));
        }
        return Optional.empty();
    }

    /** Before Lombok has run, such a class shows only the default constructor that the compiler made up. */
    private static boolean hasUnsetFinalField(TypeElement type) {
        return ElementFilter.fieldsIn(type.getEnclosedElements()).stream()
                .anyMatch(field -> Mirrors.is(field, Modifier.FINAL)
                        && !Mirrors.is(field, Modifier.STATIC)
                        && field.getConstantValue() == null);
    }
}
