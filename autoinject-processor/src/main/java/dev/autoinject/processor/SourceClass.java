package dev.autoinject.processor;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * What a class's source says about injecting it, by the same rules as the run-time model.
 *
 * @param type the class
 * @param constructor the constructor to call, unless there is no telling
 * @param marked how many constructors are marked for injection
 * @param members the injected instance members, ours in their order after Spring's
 */
record SourceClass(TypeElement type, @Nullable ExecutableElement constructor, int marked, List<Element> members) {
    static final String INJECT_INTO = "dev.autoinject.InjectInto";
    private static final String[] SPRINGS = {
        Marker.AUTOWIRED,
        Marker.JAKARTA_INJECT,
        "org.springframework.beans.factory.annotation.Value",
        "jakarta.annotation.Resource",
        "jakarta.persistence.PersistenceContext",
        "jakarta.persistence.PersistenceUnit"
    };

    static SourceClass read(TypeElement type, Mirrors mirrors) {
        List<ExecutableElement> all = ElementFilter.constructorsIn(type.getEnclosedElements());
        List<ExecutableElement> annotated = all.stream()
                .filter(each -> Marker.has(each, Marker.INJECT, Marker.AUTOWIRED, Marker.JAKARTA_INJECT))
                .toList();
        List<ExecutableElement> marked = annotated.isEmpty()
                ? all.stream().filter(SourceClass::hasAssistedParameter).toList()
                : annotated;
        List<ExecutableElement> usable = all.size() == 1
                ? all
                : marked.isEmpty()
                        ? all.stream()
                                .filter(each -> each.getParameters().isEmpty())
                                .toList()
                        : marked;
        return new SourceClass(
                type,
                usable.size() == 1 ? usable.get(0) : null,
                marked.size(),
                type.getKind() == ElementKind.RECORD ? List.of() : membersOf(type, mirrors));
    }

    static boolean hasAssistedParameter(ExecutableElement executable) {
        return executable.getParameters().stream().anyMatch(each -> Marker.has(each, Marker.ASSISTED));
    }

    /** Returns the constructor's parameters that its caller supplies. */
    List<VariableElement> assisted() {
        return Stream.ofNullable(constructor)
                .<VariableElement>flatMap(each -> each.getParameters().stream())
                .filter(each -> Marker.has(each, Marker.ASSISTED))
                .toList();
    }

    private static List<Element> membersOf(TypeElement type, Mirrors mirrors) {
        List<TypeElement> hierarchy = Mirrors.hierarchy(type);
        return hierarchy.stream()
                .<Element>flatMap(each -> each.getEnclosedElements().stream())
                .filter(member -> (member.getKind() == ElementKind.FIELD || member.getKind() == ElementKind.METHOD)
                        && !Mirrors.is(member, Modifier.STATIC))
                .filter(member -> isOurs(member) || Marker.has(member, SPRINGS) || isImplicit(member, hierarchy))
                .filter(member ->
                        !(member instanceof ExecutableElement method && isOverridden(method, hierarchy, mirrors)))
                .sorted(Comparator.<Element, Boolean>comparing(member -> isOurs(member) || !Marker.has(member, SPRINGS))
                        .thenComparingInt(SourceClass::orderOf)
                        .thenComparingInt(member -> hierarchy.indexOf(Mirrors.parentOf(member)))
                        .thenComparing(member -> member.getKind() == ElementKind.METHOD)
                        .thenComparing(Mirrors::simple)
                        .thenComparing(Object::toString))
                .toList();
    }

    private static boolean isOurs(Element member) {
        return Marker.has(member, Marker.INJECT, INJECT_INTO);
    }

    /** Returns whether a member is injected only because of {@code @InjectAll}. */
    static boolean isImplicit(Element member) {
        return !isOurs(member) && !Marker.has(member, SPRINGS);
    }

    private static boolean isImplicit(Element member, List<TypeElement> hierarchy) {
        return member.getKind() == ElementKind.FIELD
                && !Mirrors.is(member, Modifier.FINAL)
                && !Marker.has(member, "dev.autoinject.NoInject")
                && !isValue(member.asType())
                && hierarchy.stream()
                        .skip(hierarchy.indexOf(Mirrors.parentOf(member)))
                        .anyMatch(each -> Marker.has(each, "dev.autoinject.InjectAll"));
    }

    private static boolean isValue(TypeMirror type) {
        if (type instanceof ArrayType array) {
            return isValue(array.getComponentType());
        }
        return type.getKind().isPrimitive()
                || Mirrors.classOf(type)
                        .filter(
                                each -> each.getQualifiedName().contentEquals("java.lang.Object")
                                        || Mirrors.supertypes(each).stream()
                                                .anyMatch(
                                                        parent -> parent.getQualifiedName()
                                                                .toString()
                                                                .matches(
                                                                        "java\\.lang\\.(CharSequence|Number|Enum|Boolean|Character|Class)|java\\.util\\.(Date|Locale|UUID|Currency|TimeZone)"
                                                                                + "|java\\.time\\.(ZoneId|temporal\\.Temporal)|java\\.net\\.UR[IL]|java\\.io\\.File|java\\.nio\\.file\\.Path")))
                        .isPresent();
    }

    private static int orderOf(Element member) {
        return Marker.find(member, Marker.INJECT)
                .or(() -> Marker.find(member, INJECT_INTO))
                .map(Marker::order)
                .orElse(Integer.MAX_VALUE);
    }

    static boolean isOverridden(ExecutableElement method, List<TypeElement> hierarchy, Mirrors mirrors) {
        return hierarchy.stream()
                .anyMatch(each -> ElementFilter.methodsIn(each.getEnclosedElements()).stream()
                        .anyMatch(other -> mirrors.elements().overrides(other, method, each)));
    }

    /** Returns the fields and parameters of a member or constructor. */
    static List<? extends VariableElement> variablesOf(Element member) {
        return member instanceof ExecutableElement executable
                ? executable.getParameters()
                : List.of((VariableElement) member);
    }

    /** Returns the {@code @Inject} that holds for a field or parameter: its own, else its method's. */
    static Optional<Marker> injectOn(VariableElement variable) {
        return Marker.find(variable, Marker.INJECT)
                .or(() -> variable.getKind() == ElementKind.PARAMETER
                        ? Marker.find(Mirrors.parentOf(variable), Marker.INJECT)
                        : Optional.empty());
    }

    /** Returns whether a missing service is an error for a field or parameter. */
    static boolean isRequired(VariableElement variable) {
        Element member = variable.getKind() == ElementKind.PARAMETER ? Mirrors.parentOf(variable) : variable;
        boolean nullable = Stream.<AnnotationMirror>concat(
                        variable.getAnnotationMirrors().stream(), variable.asType().getAnnotationMirrors().stream())
                .anyMatch(mirror -> Marker.nameOf(mirror).endsWith(".Nullable"));
        Optional<Marker> annotation = injectOn(variable)
                .or(() -> Marker.find(variable, Marker.AUTOWIRED))
                .or(() -> Marker.find(member, Marker.AUTOWIRED));
        return !nullable
                && !Marker.has(variable, Marker.ASSISTED)
                && !(member.getKind() == ElementKind.FIELD && isImplicit(member))
                && annotation.map(each -> each.flag("required", true)).orElse(true);
    }

    /** Returns whether a field is left alone when it holds a value. */
    static boolean keepsExisting(Element member) {
        return member.getKind() == ElementKind.FIELD
                && (isImplicit(member)
                        || Marker.find(member, Marker.INJECT)
                                .map(each -> each.flag("keepExisting", false))
                                .orElse(false));
    }
}
