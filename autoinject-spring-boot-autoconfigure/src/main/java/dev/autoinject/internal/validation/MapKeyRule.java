package dev.autoinject.internal.validation;

import dev.autoinject.MapKey;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.MapKeys;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypeWording;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.KeyedSearch;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.ClassUtils;

/** A key annotation must be readable, and a map that is keyed by an enum should have a service for each constant. */
record MapKeyRule(Resolution resolution) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        Set<Class<?>> elementTypes = new LinkedHashSet<>();
        for (Node node : graph.nodes()) {
            if (node.bean().service() != null && hasMoreThanService(node.bean().type())) {
                checkValues(node.bean().type(), report);
            }
            for (Dependency dependency : node.dependencies) {
                InjectionPoint point = dependency.point().core();
                if (point.shape() == Shape.KEYED_MAP
                        && point.site().origin() != Site.Origin.IMPLICIT
                        && dependency.selection().outcome() != Outcome.ONE
                        && dependency.selection().outcome() != Outcome.BY_SPRING) {
                    elementTypes.add(point.wanted().toClass());
                    checkConstants(point, dependency.selection(), finding -> report.accept(node, finding));
                }
            }
        }
        elementTypes.stream()
                .flatMap(type -> resolution.resolver().assignableTo(type).stream())
                .flatMap(candidate -> KeyedSearch.bearersOf(resolution.beanFactory(), candidate).stream())
                .distinct()
                .forEach(bearer -> {
                    checkValues(bearer, report);
                    checkRetention(bearer, report);
                });
    }

    /** Merging the annotations of every service would show in the start-up time. */
    private static boolean hasMoreThanService(Class<?> type) {
        return type.getAnnotations().length > (type.isAnnotationPresent(Service.class) ? 1 : 0);
    }

    private void checkConstants(InjectionPoint point, Selection selection, Consumer<Finding> report) {
        Class<?> keyType = point.type().getGeneric(0).toClass();
        if (!keyType.isEnum() || selection.outcome() != Outcome.MANY) {
            return;
        }
        List<Object> missing = new ArrayList<>(List.of(keyType.getEnumConstants()));
        selection.keys().values().forEach(missing::removeAll);
        if (missing.isEmpty()) {
            return;
        }
        String element = Names.simple(point.wanted());
        List<String> others = resolution.resolver().assignableTo(point.wanted().toClass()).stream()
                .filter(each -> !selection.keys().containsKey(each.name()))
                .map(each -> "Near miss: " + each.type().getName()
                        + (selection.hidden().contains(each)
                                ? " has a key, but is not exposed as " + element + "."
                                : " is not in the map."))
                .toList();
        report.accept(Finding.warning(
                        WiringProblem.Code.MISSING_KEY,
                        point.site().location(),
                        "No " + element + " has the key "
                                + missing.stream().map(MapKeys::describe).collect(Collectors.joining(" or ")) + ".",
                        "put a @MapKey annotation with that value on a service that is exposed as " + element + ".")
                .with(others));
    }

    private static void checkValues(AnnotatedElement bearer, BiConsumer<@Nullable Node, Finding> report) {
        MapKeys.annotationsOf(bearer)
                .map(MergedAnnotation::getType)
                .filter(annotation -> !MapKeys.hasUsableValue(annotation))
                .forEach(annotation -> report.accept(null, TypeWording.unusableKey(annotation.getName())));
    }

    /** Reflection cannot see an annotation that is kept only in the class file, which is Java's default. */
    private static void checkRetention(AnnotatedElement bearer, BiConsumer<@Nullable Node, Finding> report) {
        Class<?> owner = bearer instanceof Method method ? method.getDeclaringClass() : (Class<?>) bearer;
        for (String name : Hierarchy.isPlatform(owner) ? Set.<String>of() : invisibleAnnotationsIn(owner)) {
            ClassLoader loader = owner.getClassLoader();
            if (ClassUtils.isPresent(name, loader)
                    && ClassUtils.resolveClassName(name, loader).isAnnotationPresent(MapKey.class)) {
                report.accept(null, TypeWording.keyNotRetained(name));
            }
        }
    }

    private static Set<String> invisibleAnnotationsIn(Class<?> type) {
        InvisibleAnnotations found = new InvisibleAnnotations();
        // A generated class has no file, and neither has any class of a native image.
        try (InputStream file = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (file != null) {
                new ClassReader(file).accept(found, ClassReader.SKIP_CODE);
            }
        } catch (IOException unreadable) {
            throw new UncheckedIOException("Cannot read the class file of " + type.getName(), unreadable);
        }
        return found.names;
    }

    private static final class InvisibleAnnotations extends ClassVisitor {
        private final Set<String> names = new LinkedHashSet<>();

        InvisibleAnnotations() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            if (!visible) {
                names.add(org.springframework.asm.Type.getType(descriptor).getClassName());
            }
            return null;
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
            return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                    return InvisibleAnnotations.this.visitAnnotation(annotation, visible);
                }
            };
        }
    }
}
