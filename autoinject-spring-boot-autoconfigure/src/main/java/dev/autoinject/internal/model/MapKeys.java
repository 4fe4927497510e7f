package dev.autoinject.internal.model;

import dev.autoinject.MapKey;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/** Reads the annotations that are marked {@code @MapKey}. */
public final class MapKeys {
    private MapKeys() {}

    /** Returns the keys of a class or method that are of a map's key type. */
    public static List<Object> of(AnnotatedElement element, ResolvableType keyType) {
        return annotationsOf(element)
                .filter(annotation -> hasUsableValue(annotation.getType()))
                .flatMap(annotation -> annotation.getValue(MergedAnnotation.VALUE).stream())
                .filter(key -> fits(key, keyType))
                .distinct()
                .toList();
    }

    /** Returns the key annotations that a class or method carries. */
    public static Stream<MergedAnnotation<Annotation>> annotationsOf(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.INHERITED_ANNOTATIONS).stream()
                .filter(annotation -> annotation.getType().isAnnotationPresent(MapKey.class));
    }

    /** Returns whether an annotation's {@code value} is one enum constant or one class. */
    public static boolean hasUsableValue(Class<?> annotation) {
        Method value = ClassUtils.getMethodIfAvailable(annotation, MergedAnnotation.VALUE, new Class<?>[0]);
        return value != null && (value.getReturnType().isEnum() || value.getReturnType() == Class.class);
    }

    /** Returns a key as it is written in an annotation. */
    public static String describe(Object key) {
        return key instanceof Enum<?> constant
                ? Names.simple(constant.getDeclaringClass()) + "." + constant.name()
                : Names.simple((Class<?>) key) + ".class";
    }

    private static boolean fits(Object key, ResolvableType keyType) {
        if (!(key instanceof Class<?> type) || keyType.toClass() != Class.class) {
            return keyType.toClass().isInstance(key);
        }
        ResolvableType bound = keyType.getGeneric(0);
        boolean lower = bound.getType() instanceof WildcardType wildcard && wildcard.getLowerBounds().length > 0;
        // The type of int.class is Class<Integer>.
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
        return lower ? boxed.isAssignableFrom(bound.toClass()) : bound.toClass().isAssignableFrom(boxed);
    }
}
