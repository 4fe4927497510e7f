package dev.autoinject.internal.integration.messaging;

import java.lang.annotation.Annotation;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotationPredicates;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * A listener's method without its {@code @Inject} parameters, which is looked at and never called. Kafka and RabbitMQ
 * decide from the signature what to convert a message to, and whether a batch is allowed; they would count a service as
 * a payload, and have no way to be told otherwise.
 */
final class PayloadSignature {
    private final Class<?> listener;

    private PayloadSignature(Class<?> listener) {
        this.listener = listener;
    }

    static Method of(Method method, Class<?> listener) {
        String name = listener.getName() + "$Payload";
        ClassWriter writer = new ClassWriter(0);
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_ABSTRACT | Opcodes.ACC_INTERFACE,
                name.replace('.', '/'),
                null,
                "java/lang/Object",
                null);
        new PayloadSignature(listener).write(method, writer);
        writer.visitEnd();
        return new Loader(listener.getClassLoader())
                .define(name, writer.toByteArray())
                .getDeclaredMethods()[0];
    }

    private void write(Method method, ClassWriter writer) {
        List<MethodParameter> kept = Arrays.stream(new AnnotatedMethod(method).getMethodParameters())
                .filter(parameter -> !InjectedArguments.isInjected(parameter))
                .toList();
        MethodVisitor visitor = writer.visitMethod(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_ABSTRACT,
                method.getName(),
                signatureOf(kept.stream().map(MethodParameter::getParameterType), method.getReturnType()),
                signatureOf(kept.stream().map(MethodParameter::getGenericParameterType), method.getGenericReturnType()),
                null);
        MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                .filter(annotation -> annotation.getDistance() == 0)
                .filter(MergedAnnotationPredicates.unique(MergedAnnotation::getType))
                .forEach(annotation -> copy(
                        annotation.synthesize(),
                        visitor.visitAnnotation(annotation.getType().descriptorString(), true)));
        for (int i = 0; i < kept.size(); i++) {
            for (Annotation annotation : kept.get(i).getParameterAnnotations()) {
                copy(
                        annotation,
                        visitor.visitParameterAnnotation(
                                i, annotation.annotationType().descriptorString(), true));
            }
        }
        visitor.visitEnd();
    }

    private String signatureOf(Stream<? extends Type> parameters, Type result) {
        return parameters.map(this::signatureOf).collect(Collectors.joining("", "(", ")")) + signatureOf(result);
    }

    private String signatureOf(Type type) {
        if (type instanceof Class<?> plain) {
            return plain.descriptorString();
        }
        if (type instanceof ParameterizedType generic) {
            return Arrays.stream(generic.getActualTypeArguments())
                    .map(this::signatureOf)
                    .collect(Collectors.joining(
                            "", signatureOf(generic.getRawType()).replace(';', '<'), ">;"));
        }
        if (type instanceof GenericArrayType array) {
            return "[" + signatureOf(array.getGenericComponentType());
        }
        if (type instanceof WildcardType wildcard) {
            return wildcard.getLowerBounds().length > 0
                    ? "-" + signatureOf(wildcard.getLowerBounds()[0])
                    : "+" + signatureOf(wildcard.getUpperBounds()[0]);
        }
        Type resolved = GenericTypeResolver.resolveType(type, listener);
        return signatureOf(
                resolved instanceof TypeVariable ? ResolvableType.forType(type).toClass() : resolved);
    }

    private static void copy(Annotation annotation, AnnotationVisitor visitor) {
        for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
            if (Modifier.isAbstract(attribute.getModifiers())) {
                ReflectionUtils.makeAccessible(attribute);
                copy(
                        attribute.getName(),
                        Objects.requireNonNull(ReflectionUtils.invokeMethod(attribute, annotation)),
                        visitor);
            }
        }
        visitor.visitEnd();
    }

    private static void copy(String name, Object value, AnnotationVisitor visitor) {
        if (value instanceof Annotation nested) {
            copy(nested, visitor.visitAnnotation(name, nested.annotationType().descriptorString()));
        } else if (value instanceof Enum<?> constant) {
            visitor.visitEnum(name, constant.getDeclaringClass().descriptorString(), constant.name());
        } else if (value instanceof Object[] elements) {
            AnnotationVisitor array = visitor.visitArray(name);
            Arrays.stream(elements).forEach(element -> copy(name, element, array));
            array.visitEnd();
        } else {
            visitor.visit(name, value instanceof Class<?> type ? org.springframework.asm.Type.getType(type) : value);
        }
    }

    private static final class Loader extends ClassLoader {
        Loader(ClassLoader parent) {
            super(parent);
        }

        Class<?> define(String name, byte[] bytes) {
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}
