package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.processor.SourceGraph.Bean;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;

/** Finds the scope values that would be kept beyond their scope, and the points and calls that no one value can serve. */
record ValueChecks(SourceGraph graph, Keepers keepers, Mirrors mirrors, BiConsumer<Element, Finding> report) {
    void check() {
        for (Bean bean : graph.beans()) {
            if (graph.isConstructedAsDeclared(bean)) {
                graph.plainPointsOf(bean).forEach(point -> checkPoint(bean, point, false));
                graph.staticPointsOf(bean).forEach(point -> checkPoint(bean, point, true));
                ElementFilter.methodsIn(bean.type().getEnclosedElements()).forEach(this::checkArguments);
            }
        }
    }

    private void checkPoint(Bean bean, VariableElement point, boolean isStatic) {
        TypeElement wanted = ValueTypes.heldBy(point.asType()).orElse(null);
        if (wanted == null) {
            return;
        }
        String location = mirrors.locationOf(point);
        List<TypeElement> valueTypes = ValueTypes.allOf(wanted);
        TypeElement valueType = valueTypes.get(0);
        if (valueTypes.size() > 1) {
            List<String> names = valueTypes.stream().map(Mirrors::simple).toList();
            report.accept(point, ValueWording.severalTypes(location, Mirrors.simple(wanted), names));
        } else if (isStatic || keepers.outlive(bean, valueType)) {
            String why = isStatic ? ValueWording.KEPT_BY_STATIC : whyKeptBy(bean);
            report.accept(point, ValueWording.captive(location, Mirrors.simple(valueType), why));
        }
    }

    private static String whyKeptBy(Bean bean) {
        String name = Mirrors.simple(bean.type());
        TypeElement per = bean.per();
        if (per != null) {
            return ValueWording.keptByPerValue(name, Mirrors.simple(per));
        }
        return bean.isLasting() ? ValueWording.keptBySingleton(name) : ValueWording.keptByTransient(name);
    }

    private void checkArguments(ExecutableElement method) {
        if (!Marker.has(method, "dev.autoinject.InScope") || Mirrors.is(method, Modifier.STATIC)) {
            return;
        }
        List<TypeElement> given = method.getParameters().stream()
                .flatMap(each -> Mirrors.classOf(each.asType()).flatMap(ValueTypes::of).stream())
                .toList();
        given.stream()
                .filter(each -> Collections.frequency(given, each) > 1)
                .findFirst()
                .ifPresent(twice -> report.accept(
                        method, ValueWording.twoArguments(mirrors.locationOf(method), Mirrors.simple(twice))));
    }
}
