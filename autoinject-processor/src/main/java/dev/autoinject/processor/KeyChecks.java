package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypeWording;
import dev.autoinject.processor.SourceGraph.Bean;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Finds the {@code @MapKey} annotations that cannot work, and the keys that one map would get twice. */
record KeyChecks(Mirrors mirrors, BiConsumer<Element, Finding> report) {
    void checkAnnotation(TypeElement type) {
        if (!isKeyAnnotation(type)) {
            return;
        }
        Optional<TypeMirror> value = ElementFilter.methodsIn(type.getEnclosedElements()).stream()
                .filter(method -> Mirrors.simple(method).equals("value"))
                .map(ExecutableElement::getReturnType)
                .findFirst();
        if (!isRetained(type)) {
            report.accept(type, TypeWording.keyNotRetained(mirrors.locationOf(type)));
        } else if (value.filter(each -> each.getKind() == TypeKind.ERROR || isKey(each))
                .isEmpty()) {
            report.accept(type, TypeWording.unusableKey(mirrors.locationOf(type)));
        }
    }

    private static boolean isKeyAnnotation(TypeElement type) {
        return type.getKind() == ElementKind.ANNOTATION_TYPE
                && type.getAnnotationMirrors().stream().map(Marker::nameOf).anyMatch("dev.autoinject.MapKey"::equals);
    }

    private static boolean isRetained(TypeElement annotation) {
        Retention retention = annotation.getAnnotation(Retention.class);
        return retention != null && retention.value() == RetentionPolicy.RUNTIME;
    }

    private static boolean isKey(TypeMirror type) {
        return Mirrors.classOf(type)
                .filter(each -> each.getKind() == ElementKind.ENUM
                        || each.getQualifiedName().contentEquals("java.lang.Class"))
                .isPresent();
    }

    /** A bean that is itself a map could take the place of any of these. */
    void checkMaps(SourceGraph graph) {
        TypeElement map = mirrors.elements().getTypeElement("java.util.Map");
        if (!graph.suppliersOf(map).isEmpty()) {
            return;
        }
        for (Bean bean : graph.beans()) {
            for (VariableElement point : graph.ownPointsOf(bean)) {
                if (point.asType() instanceof DeclaredType type
                        && type.asElement().equals(map)
                        && type.getTypeArguments().size() == 2) {
                    Mirrors.classOf(type.getTypeArguments().get(1))
                            .filter(element -> element.getTypeParameters().isEmpty())
                            .ifPresent(element -> checkMap(
                                    point,
                                    type.getTypeArguments().get(0),
                                    graph.beans().stream()
                                            .filter(each ->
                                                    each.service() && !each.equals(bean) && each.exposes(element))
                                            .toList()));
                }
            }
        }
    }

    private void checkMap(VariableElement point, TypeMirror keyType, List<Bean> services) {
        Map<String, List<Bean>> users = new LinkedHashMap<>();
        for (Bean service : services) {
            if (Marker.find(service.type(), Marker.SERVICE)
                    .orElseThrow()
                    .texts("visibleTo")
                    .isEmpty()) {
                keysOf(service.type(), keyType)
                        .distinct()
                        .forEach(key -> users.computeIfAbsent(key, any -> new ArrayList<>())
                                .add(service));
            }
        }
        users.values().removeIf(each -> each.size() == 1);
        if (!users.isEmpty()) {
            List<String> details = new ArrayList<>();
            users.forEach((key, beans) -> beans.forEach(
                    each -> details.add("Candidate for " + nameOf(key) + ": " + mirrors.binaryName(each.type()))));
            report.accept(
                    point,
                    TypeWording.keysUsedTwice(
                                    mirrors.locationOf(point),
                                    users.keySet().stream()
                                            .map(KeyChecks::nameOf)
                                            .toList())
                            .with(details));
        }
    }

    /** Two classes of one simple name are two keys, so a key is qualified until it is shown. */
    private static String nameOf(String key) {
        return key.substring(key.lastIndexOf('.', key.lastIndexOf('.') - 1) + 1);
    }

    private Stream<String> keysOf(TypeElement service, TypeMirror keyType) {
        return service.getAnnotationMirrors().stream()
                .filter(mirror -> isKeyAnnotation(Mirrors.elementOf(mirror.getAnnotationType()))
                        && isRetained(Mirrors.elementOf(mirror.getAnnotationType())))
                .flatMap(mirror -> mirrors.elements().getElementValuesWithDefaults(mirror).entrySet().stream())
                .filter(entry -> Mirrors.simple(entry.getKey()).equals("value"))
                .flatMap(entry -> keyOf(entry.getValue().getValue(), keyType).stream());
    }

    private Optional<String> keyOf(Object value, TypeMirror keyType) {
        if (value instanceof VariableElement constant && mirrors.types().isSameType(constant.asType(), keyType)) {
            return Optional.of(Mirrors.parentOf(constant) + "." + Mirrors.simple(constant));
        }
        if (value instanceof DeclaredType type && type.getKind() == TypeKind.DECLARED && isKey(keyType)) {
            TypeMirror literal =
                    mirrors.types().getDeclaredType(mirrors.elements().getTypeElement("java.lang.Class"), type);
            return mirrors.types().isAssignable(literal, keyType)
                    ? Optional.of(type.asElement() + ".class")
                    : Optional.empty();
        }
        return Optional.empty();
    }
}
