package dev.autoinject.consumers;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.ClassFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiMethod;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import javassist.CtClass;
import javassist.CtMethod;
import javassist.bytecode.AnnotationDefaultAttribute;

/** Lists the changes between two jars that break a program's source or its binaries. */
final class ApiChanges {
    private static final Set<JApiCompatibilityChangeType> ADDED_METHOD = Set.of(
            JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE,
            JApiCompatibilityChangeType.METHOD_ABSTRACT_ADDED_TO_CLASS);

    private final List<String> breaks = new ArrayList<>();

    private ApiChanges() {}

    static List<String> breaking(Path before, Path after, Predicate<String> isApi) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.getFilters().getIncludes().add((ClassFilter) type -> isApi.test(type.getName()));
        options.getClassPathEntries().addAll(Release.dependencies());
        List<JApiClass> types = new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(before.toFile(), "1"), new JApiCmpArchive(after.toFile(), "2"));
        if (types.isEmpty()) {
            throw new IllegalArgumentException("No class of " + before + " was compared");
        }
        ApiChanges changes = new ApiChanges();
        types.stream().filter(type -> type.getOldClass().isPresent()).forEach(changes::check);
        return changes.breaks;
    }

    private void check(JApiClass type) {
        String name = type.getFullyQualifiedName();
        check(name, type);
        check(name, type.getSuperclass());
        type.getInterfaces().forEach(each -> check(name, each));
        type.getFields().forEach(each -> check(name + "." + each.getName(), each));
        type.getConstructors().forEach(each -> check(name + ".<init>", each));
        type.getMethods().forEach(each -> checkMethod(name + "." + each.getName(), each));
        type.getNewClass()
                .filter(CtClass::isAnnotation)
                .ifPresent(now -> checkAnnotation(type.getOldClass().orElseThrow(), now));
    }

    private void check(String name, JApiCompatibility element) {
        element.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> breaks.add(name + " " + change.getType()));
    }

    /** japicmp takes an annotation's element for an abstract method, whether or not it has a default. */
    private void checkMethod(String name, JApiMethod method) {
        boolean optional = hasDefault(method.getNewMethod());
        if (hasDefault(method.getOldMethod()) && !optional) {
            breaks.add(name + " DEFAULT_REMOVED");
        }
        check(name, method);
        check(name, method.getReturnType());
        method.getParameters().forEach(parameter -> check(name, parameter));
        if (optional) {
            ADDED_METHOD.forEach(added -> breaks.remove(name + " " + added));
        }
    }

    private static boolean hasDefault(Optional<CtMethod> method) {
        return method.map(each -> each.getMethodInfo().getAttribute(AnnotationDefaultAttribute.tag))
                .isPresent();
    }

    /** Nor does it mind where an annotation may be written, or how long it is kept. */
    private void checkAnnotation(CtClass before, CtClass after) {
        Target was = annotation(before, Target.class);
        Target is = annotation(after, Target.class);
        if (is != null && (was == null || !Arrays.asList(is.value()).containsAll(List.of(was.value())))) {
            breaks.add(before.getName() + " TARGET_NARROWED");
        }
        Retention kept = annotation(before, Retention.class);
        Retention keptNow = annotation(after, Retention.class);
        if (kept != null && (keptNow == null || keptNow.value().compareTo(kept.value()) < 0)) {
            breaks.add(before.getName() + " RETENTION_SHORTENED");
        }
        if (before.hasAnnotation(Repeatable.class) && !after.hasAnnotation(Repeatable.class)) {
            breaks.add(before.getName() + " NO_LONGER_REPEATABLE");
        }
    }

    private static <A> A annotation(CtClass type, Class<A> annotation) {
        try {
            return annotation.cast(type.getAnnotation(annotation));
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException("Cannot read the annotations of " + type.getName(), missing);
        }
    }
}
