package dev.autoinject.processor;

import dev.autoinject.internal.problem.FactoryWording;
import dev.autoinject.internal.problem.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Finds the {@code @Assisted} parameters and the factory interfaces that cannot work. */
record ArgumentChecks(Set<TypeElement> compiled, Mirrors mirrors, BiConsumer<Element, Finding> report) {
    void check(TypeElement type) {
        if (!type.getKind().isClass()) {
            return;
        }
        Optional<Marker> service = Marker.find(type, Marker.SERVICE).filter(Marker::isCertain);
        if (service.isEmpty()) {
            return;
        }
        ElementFilter.methodsIn(type.getEnclosedElements()).stream()
                .filter(SourceClass::hasAssistedParameter)
                .forEach(method -> report.accept(method, FactoryWording.notOnConstructor(mirrors.locationOf(method))));
        SourceClass source = SourceClass.read(type, mirrors);
        TypeElement factory =
                service.get().type("factory").map(Mirrors::elementOf).orElse(null);
        String lifetime = service.get().text("lifetime", "SCOPED");
        boolean assisted = !source.assisted().isEmpty();
        if ((assisted || factory != null) && !lifetime.equals("TRANSIENT")) {
            report.accept(
                    type,
                    assisted
                            ? FactoryWording.notTransient(mirrors.locationOf(type))
                            : FactoryWording.factoryOfShared(mirrors.locationOf(type), Mirrors.simple(type), lifetime));
        }
        if (factory != null && Mirrors.isResolved(factory)) {
            checkFactory(source, service.get(), factory);
        }
    }

    static String describe(List<? extends VariableElement> parameters) {
        return parameters.stream()
                .map(each -> Mirrors.simple(each.asType()) + " " + Mirrors.simple(each))
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private void checkFactory(SourceClass source, Marker service, TypeElement factory) {
        TypeElement type = source.type();
        List<ExecutableElement> methods = ElementFilter.methodsIn(
                        mirrors.elements().getAllMembers(factory))
                .stream()
                .filter(method -> Mirrors.is(method, Modifier.ABSTRACT) && !isOfObject(method))
                .toList();
        if (factory.getKind() != ElementKind.INTERFACE || Mirrors.is(factory, Modifier.SEALED) || methods.isEmpty()) {
            report.accept(
                    type,
                    FactoryWording.notAnInterface(
                            mirrors.locationOf(type), Mirrors.simple(type), Mirrors.simple(factory)));
            return;
        }
        // Type variables are left to start-up, and so is a compiled interface, which may be Kotlin's or have no names.
        if (source.constructor() == null || Mirrors.usesLombok(type) || !compiled.contains(factory)) {
            return;
        }
        List<TypeElement> listed =
                service.types("types").stream().map(Mirrors::elementOf).toList();
        for (ExecutableElement method : methods) {
            if (Mirrors.parentOf(method).equals(factory)
                    && type.getTypeParameters().isEmpty()
                    && factory.getTypeParameters().isEmpty()
                    && method.getTypeParameters().isEmpty()) {
                checkResult(method, type, listed);
                checkArguments(method, source);
            }
        }
    }

    private static boolean isOfObject(ExecutableElement method) {
        return Set.of("toString()", "hashCode()", "equals(java.lang.Object)").contains(method.toString());
    }

    private void checkResult(ExecutableElement method, TypeElement service, List<TypeElement> listed) {
        TypeMirror result = method.getReturnType();
        TypeElement exposed = listed.isEmpty() ? service : listed.get(0);
        boolean fits = Mirrors.classOf(result)
                .filter(each -> each.equals(service) || listed.contains(each))
                .isPresent();
        if (!fits && result.getKind() != TypeKind.ERROR) {
            DeclaredType suggested = mirrors.asSupertype(service, exposed);
            report.accept(
                    method,
                    FactoryWording.wrongResult(
                            mirrors.locationOf(method),
                            Mirrors.simple(service),
                            Mirrors.simple(result),
                            Mirrors.simple(suggested)));
        }
    }

    private void checkArguments(ExecutableElement method, SourceClass source) {
        List<VariableElement> assisted = source.assisted();
        List<? extends VariableElement> offered = method.getParameters();
        if (hasNearMatch(offered, assisted)) {
            return;
        }
        String location = mirrors.locationOf(method);
        String service = Mirrors.simple(source.type());
        List<VariableElement> unused = new ArrayList<>(offered);
        for (VariableElement wanted : assisted) {
            List<VariableElement> offers = ofSameType(wanted, offered);
            boolean byName = offers.size() > 1 || ofSameType(wanted, assisted).size() > 1;
            List<VariableElement> matches = offers.stream()
                    .filter(each -> !byName || each.getSimpleName().equals(wanted.getSimpleName()))
                    .toList();
            unused.removeAll(matches.isEmpty() ? offers : matches);
            if (offers.isEmpty()) {
                report.accept(
                        method,
                        FactoryWording.lacksArgument(location, service, describe(List.of(wanted)), describe(assisted)));
            } else if (matches.isEmpty()) {
                report.accept(
                        method,
                        FactoryWording.misnamedArgument(
                                location, service, Mirrors.simple(wanted.asType()), Mirrors.simple(wanted)));
            }
        }
        unused.forEach(extra -> report.accept(
                method,
                FactoryWording.extraArgument(
                        location, service, offered.indexOf(extra), Mirrors.simple(extra.asType()))));
    }

    /** Types that are unresolved, or that differ only in their arguments or in boxing, are for start-up to match. */
    private boolean hasNearMatch(List<? extends VariableElement> offered, List<VariableElement> assisted) {
        List<TypeMirror> types = new ArrayList<>();
        offered.forEach(each -> types.add(each.asType()));
        assisted.forEach(each -> types.add(each.asType()));
        return types.stream()
                        .flatMap(Mirrors::parts)
                        .anyMatch(part -> part.getKind() == TypeKind.ERROR || part.getKind() == TypeKind.TYPEVAR)
                || types.stream()
                        .anyMatch(one -> types.stream()
                                .anyMatch(other -> !mirrors.types().isSameType(one, other)
                                        && mirrors.types().isSameType(boxedErasure(one), boxedErasure(other))));
    }

    private TypeMirror boxedErasure(TypeMirror type) {
        return type.getKind().isPrimitive()
                ? mirrors.types().boxedClass((PrimitiveType) type).asType()
                : mirrors.types().erasure(type);
    }

    private List<VariableElement> ofSameType(VariableElement wanted, List<? extends VariableElement> among) {
        return among.stream()
                .filter(each -> mirrors.types().isSameType(each.asType(), wanted.asType()))
                .map(VariableElement.class::cast)
                .toList();
    }
}
