package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.internal.problem.Wording;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/** Finds the declarations that cannot work, whatever else the application holds. */
record DeclarationChecks(Mirrors mirrors, BiConsumer<Element, Finding> report) {
    private static final String LAZY = "org.springframework.context.annotation.Lazy";

    void check(TypeElement type) {
        if (type.getKind() == ElementKind.ANNOTATION_TYPE) {
            return;
        }
        Marker.find(type, Marker.SERVICE).filter(Marker::isCertain).ifPresent(service -> checkService(type, service));
        Marker.find(type, Marker.DECORATES)
                .flatMap(each -> each.type("value"))
                .ifPresent(decorated -> checkDecorator(type, Mirrors.elementOf(decorated)));
        Marker.find(type, "dev.autoinject.ImplementedBy")
                .flatMap(each -> each.type("value"))
                .ifPresent(given -> checkFits(type, "default implementation", Mirrors.elementOf(given), type));
        for (Element member : type.getEnclosedElements()) {
            boolean component = type.getKind() == ElementKind.RECORD && !Mirrors.is(member, Modifier.STATIC);
            if (member.getKind() == ElementKind.FIELD
                    && !component
                    && Marker.has(member, Marker.INJECT)
                    && Mirrors.is(member, Modifier.FINAL)) {
                report.accept(member, Wording.finalField(mirrors.locationOf(member)));
            } else if (member instanceof ExecutableElement || (member.getKind() == ElementKind.FIELD && !component)) {
                SourceClass.variablesOf(member).forEach(this::checkPoint);
            }
        }
    }

    private void checkService(TypeElement type, Marker service) {
        String location = mirrors.locationOf(type);
        for (DeclaredType listed : service.types("types")) {
            if (!Mirrors.isA(type, Mirrors.elementOf(listed))) {
                report.accept(
                        type,
                        Wording.notImplemented(location, Mirrors.simple(type), Mirrors.simple(listed.asElement())));
            }
        }
        ValueTypes.of(type)
                .ifPresent(value -> report.accept(type, ValueWording.valueIsService(location, Mirrors.simple(value))));
        service.per().ifPresent(per -> new PerChecks(mirrors, report).check(type, service, per));
        String lifetime = service.text("lifetime", "SCOPED");
        Marker.find(type, "org.springframework.context.annotation.Scope").ifPresent(scope -> {
            String name = scope.text("value", scope.text("scopeName", "singleton"));
            if (!(name.equals("singleton") && lifetime.equals("SINGLETON"))
                    && !(name.equals("prototype") && lifetime.equals("TRANSIENT"))) {
                report.accept(type, Wording.clashingScope(location, name, lifetime));
            }
        });
        // Spring subclasses a class with @Lookup methods, which may then be abstract.
        if (type.getEnclosedElements().stream()
                .noneMatch(member -> Marker.has(member, "org.springframework.beans.factory.annotation.Lookup"))) {
            constructionProblem(SourceClass.read(type, mirrors), mirrors)
                    .ifPresent(finding -> report.accept(type, finding));
        }
    }

    /** Returns why a class cannot be constructed, if that is certain. */
    static Optional<Finding> constructionProblem(SourceClass source, Mirrors mirrors) {
        TypeElement type = source.type();
        String location = mirrors.locationOf(type);
        if (Mirrors.is(type, Modifier.ABSTRACT) || type.getKind() == ElementKind.ENUM) {
            return Optional.of(Wording.abstractClass(location, Mirrors.simple(type)));
        }
        if (type.getNestingKind() == NestingKind.MEMBER && !Mirrors.is(type, Modifier.STATIC)) {
            return Optional.of(Wording.innerClass(location, Mirrors.simple(type)));
        }
        return source.constructor() == null && !Mirrors.usesLombok(type)
                ? Optional.of(Wording.noConstructor(location, Mirrors.simple(type), source.marked()))
                : Optional.empty();
    }

    private void checkDecorator(TypeElement type, TypeElement decorated) {
        SourceClass source = SourceClass.read(type, mirrors);
        Optional<Finding> problem = constructionProblem(source, mirrors);
        ExecutableElement constructor = source.constructor();
        if (problem.isPresent()) {
            report.accept(type, problem.get());
        } else if (decorated.getKind() != ElementKind.INTERFACE
                || !Mirrors.isA(type, decorated)
                || (constructor != null
                        && !Mirrors.usesLombok(type)
                        && constructor.getParameters().stream()
                                        .filter(each ->
                                                decorated.equals(mirrors.types().asElement(each.asType())))
                                        .count()
                                != 1)) {
            report.accept(
                    type,
                    Wording.malformedDecorator(
                            mirrors.locationOf(type), Mirrors.simple(type), Mirrors.simple(decorated)));
        }
    }

    private void checkPoint(VariableElement point) {
        Optional<Marker> inject = SourceClass.injectOn(point);
        TypeElement wanted =
                Mirrors.classOf(point.asType()).filter(Mirrors::isResolved).orElse(null);
        // What a wrapper or collection holds is left to start-up.
        if (inject.isEmpty()
                || Marker.has(point, Marker.ASSISTED)
                || wanted == null
                || !wanted.getTypeParameters().isEmpty()) {
            return;
        }
        if (ValueTypes.allOf(wanted).size() == 1 && isUnqualified(point, inject.get())) {
            checkValuePoint(point, inject.get(), Mirrors.simple(wanted));
            return;
        }
        inject.get()
                .type("fallback")
                .ifPresent(fallback -> checkFits(point, "fallback", Mirrors.elementOf(fallback), wanted));
        if (!Marker.has(point, "dev.autoinject.Broadcast")) {
            return;
        }
        if (wanted.getKind() != ElementKind.INTERFACE) {
            report.accept(point, Wording.broadcastOfClass(mirrors.locationOf(point), Mirrors.simple(wanted)));
            return;
        }
        ElementFilter.methodsIn(mirrors.elements().getAllMembers(wanted)).stream()
                .filter(method -> method.getReturnType().getKind() != TypeKind.VOID
                        && !Mirrors.is(method, Modifier.STATIC)
                        && !Mirrors.is(method, Modifier.PRIVATE))
                .map(Mirrors::simple)
                .filter(name -> !Set.of("equals", "hashCode", "toString", "getClass", "clone")
                        .contains(name))
                .sorted()
                .findFirst()
                .ifPresent(method -> report.accept(
                        point, Wording.broadcastWithResult(mirrors.locationOf(point), Mirrors.simple(wanted), method)));
    }

    /** A point that names or qualifies a bean of a value's type takes that bean, and not the scope's value. */
    private static boolean isUnqualified(VariableElement point, Marker inject) {
        return Set.of("order", "required", "fallback")
                        .containsAll(inject.values().keySet())
                && point.getAnnotationMirrors().stream()
                        .map(Marker::nameOf)
                        .allMatch(Set.of(Marker.INJECT, LAZY)::contains);
    }

    private void checkValuePoint(VariableElement point, Marker inject, String value) {
        if (inject.type("fallback").isPresent()) {
            report.accept(point, ValueWording.fallback(mirrors.locationOf(point), value));
        } else if (Marker.find(point, LAZY)
                .filter(lazy -> lazy.flag("value", true))
                .isPresent()) {
            report.accept(point, ValueWording.lazy(mirrors.locationOf(point), value));
        }
    }

    private void checkFits(Element element, String role, TypeElement given, TypeElement wanted) {
        if (Mirrors.isResolved(given) && (!Mirrors.isA(given, wanted) || Mirrors.is(given, Modifier.ABSTRACT))) {
            report.accept(
                    element,
                    Wording.doesNotFit(
                            mirrors.locationOf(element), role, Mirrors.simple(given), Mirrors.simple(wanted)));
        }
    }
}
