package dev.autoinject.processor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** An annotation as the compiler sees it. Classes are known by name, so the processor needs neither Spring nor the API. */
record Marker(Map<String, Object> values) {
    static final String SERVICE = "dev.autoinject.Service";
    static final String INJECT = "dev.autoinject.Inject";
    static final String ASSISTED = "dev.autoinject.Assisted";
    static final String DECORATES = "dev.autoinject.Decorates";
    static final String COMPONENT = "org.springframework.stereotype.Component";
    static final String AUTOWIRED = "org.springframework.beans.factory.annotation.Autowired";
    static final String JAKARTA_INJECT = "jakarta.inject.Inject";

    /** Finds an annotation on an element, directly or as a meta-annotation whose attributes may be aliased. */
    static Optional<Marker> find(Element element, String name) {
        return find(element, name, new HashSet<>()).map(Marker::new);
    }

    static boolean has(Element element, String... names) {
        return Arrays.stream(names).anyMatch(name -> find(element, name).isPresent());
    }

    static String nameOf(AnnotationMirror mirror) {
        return ((TypeElement) mirror.getAnnotationType().asElement())
                .getQualifiedName()
                .toString();
    }

    private static Optional<Map<String, Object>> find(Element element, String name, Set<String> visited) {
        for (AnnotationMirror mirror : element.getAnnotationMirrors()) {
            if (nameOf(mirror).equals(name)) {
                Map<String, Object> values = new HashMap<>();
                mirror.getElementValues()
                        .forEach((attribute, value) ->
                                values.put(attribute.getSimpleName().toString(), value.getValue()));
                return Optional.of(values);
            }
        }
        for (AnnotationMirror mirror : element.getAnnotationMirrors()) {
            if (!nameOf(mirror).startsWith("java.") && visited.add(nameOf(mirror))) {
                Optional<Map<String, Object>> found =
                        find(mirror.getAnnotationType().asElement(), name, visited);
                if (found.isPresent()) {
                    applyAliases(mirror, name, found.get());
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    private static void applyAliases(AnnotationMirror composed, String name, Map<String, Object> values) {
        for (ExecutableElement attribute :
                ElementFilter.methodsIn(composed.getAnnotationType().asElement().getEnclosedElements())) {
            find(attribute, "org.springframework.core.annotation.AliasFor").ifPresent(alias -> {
                AnnotationValue given = composed.getElementValues().get(attribute);
                AnnotationValue value = given != null ? given : attribute.getDefaultValue();
                if (value != null
                        && alias.type("annotation")
                                .map(Object::toString)
                                .orElse("")
                                .equals(name)) {
                    values.put(
                            alias.text(
                                    "attribute",
                                    alias.text(
                                            "value", attribute.getSimpleName().toString())),
                            value.getValue());
                } else if (alias.type("annotation").isPresent()
                        && !alias.type("annotation").orElseThrow().toString().equals(COMPONENT)) {
                    // An alias by way of another annotation is Spring's to work out.
                    values.put("", "unknown");
                }
            });
        }
    }

    /** Returns whether all its attributes are known for certain. */
    boolean isCertain() {
        return !values.containsKey("")
                && values.values().stream()
                        .flatMap(Marker::flatten)
                        .noneMatch(value -> value.equals("<error>")
                                || (value instanceof TypeMirror type && type.getKind() == TypeKind.ERROR));
    }

    private static Stream<Object> flatten(Object value) {
        return value instanceof List<?> list
                ? list.stream().map(each -> ((AnnotationValue) each).getValue())
                : Stream.of(value);
    }

    boolean flag(String attribute, boolean otherwise) {
        return values.get(attribute) instanceof Boolean flag ? flag : otherwise;
    }

    int order() {
        return values.get("order") instanceof Integer order ? order : Integer.MAX_VALUE;
    }

    /** Returns a string, or an enum constant's name. */
    String text(String attribute, String otherwise) {
        Object value = values.get(attribute);
        if (value instanceof VariableElement constant) {
            return constant.getSimpleName().toString();
        }
        return value instanceof String text && !text.isEmpty() ? text : otherwise;
    }

    List<String> texts(String attribute) {
        return Stream.ofNullable(values.get(attribute))
                .flatMap(Marker::flatten)
                .map(Object::toString)
                .toList();
    }

    Optional<DeclaredType> type(String attribute) {
        return types(attribute).stream().findFirst();
    }

    /** Returns what a {@code @Service}'s {@code per} names, even if that is no class. */
    Optional<TypeMirror> per() {
        return values.get("per") instanceof TypeMirror type && type.getKind() != TypeKind.VOID
                ? Optional.of(type)
                : Optional.empty();
    }

    List<DeclaredType> types(String attribute) {
        return Stream.ofNullable(values.get(attribute))
                .flatMap(Marker::flatten)
                .filter(value -> value instanceof TypeMirror type && type.getKind() == TypeKind.DECLARED)
                .map(DeclaredType.class::cast)
                .toList();
    }
}
