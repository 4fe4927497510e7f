package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypeWording;
import dev.autoinject.processor.SourceGraph.Bean;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Finds the points that only an open service could serve, with a type argument outside that service's bounds. */
record BoundChecks(SourceGraph graph, Mirrors mirrors, BiConsumer<Element, Finding> report) {
    void check() {
        for (Bean bean : graph.beans()) {
            for (VariableElement point : graph.ownPointsOf(bean)) {
                if (point.asType() instanceof DeclaredType wanted
                        && !wanted.getTypeArguments().isEmpty()
                        && Mirrors.parts(wanted).allMatch(part -> part.getKind() == TypeKind.DECLARED)
                        && !Mirrors.simple(wanted).contains("?")
                        && SourceClass.isRequired(point)) {
                    graph.onlyOpenSupplierOf(Mirrors.elementOf(wanted)).ifPresent(open -> check(point, wanted, open));
                }
            }
        }
    }

    private void check(VariableElement point, DeclaredType wanted, TypeElement open) {
        List<? extends TypeMirror> pattern =
                mirrors.asSupertype(open, Mirrors.elementOf(wanted)).getTypeArguments();
        for (TypeParameterElement variable : open.getTypeParameters()) {
            for (int i = 0; i < pattern.size(); i++) {
                TypeMirror argument = wanted.getTypeArguments().get(i);
                Optional<? extends TypeMirror> broken = mirrors.types().isSameType(pattern.get(i), variable.asType())
                        ? variable.getBounds().stream()
                                .filter(bound -> isOutside(argument, bound))
                                .findFirst()
                        : Optional.empty();
                if (broken.isPresent()) {
                    String service = Mirrors.simple(open);
                    String obstacle = TypeWording.outsideBound(
                            Mirrors.simple(argument), Mirrors.simple(variable), Mirrors.simple(broken.get()));
                    report.accept(
                            point,
                            TypeWording.notClosed(
                                    mirrors.locationOf(point),
                                    Mirrors.simple(wanted),
                                    TypeWording.openBut(service, obstacle),
                                    service));
                    return;
                }
            }
        }
    }

    /** Only the classes are compared; a bound's own type arguments are left to start-up. */
    private static boolean isOutside(TypeMirror argument, TypeMirror bound) {
        TypeElement given = Mirrors.elementOf((DeclaredType) argument);
        return Mirrors.isResolved(given)
                && Mirrors.classOf(bound)
                        .filter(each -> !Mirrors.isA(given, each))
                        .isPresent();
    }
}
