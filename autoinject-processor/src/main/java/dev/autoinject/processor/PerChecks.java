package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Finds the services whose {@code per} cannot work. */
record PerChecks(Mirrors mirrors, BiConsumer<Element, Finding> report) {
    private static final List<Map.Entry<String, String>> CALLED_FOR_NO_VALUE = List.of(
            Map.entry("org.springframework.boot.ApplicationRunner", "a runner"),
            Map.entry("org.springframework.boot.CommandLineRunner", "a runner"),
            Map.entry("org.springframework.context.Lifecycle", "a Lifecycle"),
            Map.entry("org.springframework.beans.factory.SmartInitializingSingleton", "a SmartInitializingSingleton"));

    void check(TypeElement type, Marker service, TypeMirror per) {
        String location = mirrors.locationOf(type);
        String lifetime = service.text("lifetime", "SCOPED");
        if (!lifetime.equals("SINGLETON")) {
            report.accept(type, ValueWording.perWithLifetime(location, lifetime));
            return;
        }
        TypeElement named = Mirrors.classOf(per).orElse(null);
        if (named == null) {
            report.accept(type, ValueWording.perIsNoValue(location, Mirrors.simple(per), null));
            return;
        }
        if (!Mirrors.isResolved(named)) {
            return;
        }
        TypeElement valueType = ValueTypes.of(named).orElse(null);
        if (!named.equals(valueType)) {
            String instead = valueType == null ? null : Mirrors.simple(valueType);
            report.accept(type, ValueWording.perIsNoValue(location, Mirrors.simple(named), instead));
        } else if (ValueTypes.keepsObjectEquals(named)) {
            report.accept(type, ValueWording.perWithoutEquals(location, Mirrors.simple(named)));
        }
        if (valueType != null) {
            checkInterfaces(type, Mirrors.simple(valueType));
            checkScheduled(type, Mirrors.simple(valueType));
        }
    }

    private void checkInterfaces(TypeElement type, String per) {
        CALLED_FOR_NO_VALUE.stream()
                .filter(called -> Mirrors.supertypes(type).stream()
                        .anyMatch(each -> each.getQualifiedName().contentEquals(called.getKey())))
                .findFirst()
                .ifPresent(called -> report.accept(
                        type, ValueWording.perCalledWithoutValue(mirrors.locationOf(type), called.getValue(), per)));
    }

    /** Spring schedules an override too, so the annotation counts for the method that is finally called. */
    private void checkScheduled(TypeElement type, String per) {
        List<ExecutableElement> methods = Mirrors.supertypes(type).stream()
                .flatMap(each -> ElementFilter.methodsIn(each.getEnclosedElements()).stream())
                .toList();
        for (ExecutableElement marked : methods) {
            if (Marker.has(
                    marked,
                    "org.springframework.scheduling.annotation.Scheduled",
                    "org.springframework.scheduling.annotation.Schedules")) {
                ExecutableElement called = methods.stream()
                        .filter(each -> mirrors.elements().overrides(each, marked, type))
                        .findFirst()
                        .orElse(marked);
                // An inherited method may be in a jar, where the compiler has no line to point at.
                report.accept(
                        Mirrors.parentOf(called).equals(type) ? called : type,
                        ValueWording.perCalledWithoutValue(mirrors.locationOf(called), "a @Scheduled method", per));
            }
        }
    }
}
