package dev.autoinject.internal.model;

import dev.autoinject.Inject;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/** Decides which parameters of a web or message handler are ours to supply. Their libraries are optional, so go by name. */
public final class HandlerParameters {
    private static final List<String> HANDLER_ANNOTATIONS = List.of(
            "org.springframework.web.bind.annotation.",
            "org.springframework.web.service.annotation.",
            "org.springframework.messaging.",
            "org.springframework.graphql.");

    /** Spring's annotations that do not say where a parameter's value comes from. */
    private static final List<String> NOT_BINDING = List.of(
            "org.springframework.lang.",
            "org.springframework.validation.",
            "org.springframework.format.",
            "org.springframework.beans.",
            "org.springframework.context.",
            "org.springframework.aot.",
            "org.springframework.security.core.parameters.");

    private HandlerParameters() {}

    /** Returns whether a framework calls the method with data from a client. */
    public static boolean isHandler(Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                .anyMatch(annotation -> startsWithAny(annotation, HANDLER_ANNOTATIONS));
    }

    /**
     * Returns whether a parameter is marked {@code @Inject}, or takes a scope value. If a value's parameter were left to the
     * framework, it would bind the request to it, and a client could choose its tenant. So it is ours unless one of Spring's
     * own annotations, such as {@code @RequestHeader}, asks for just that.
     */
    public static boolean isSupplied(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(Inject.class) || takesValue(parameter);
    }

    static boolean takesValue(MethodParameter parameter) {
        Class<?> raw = parameter.getParameterType();
        boolean mayWrap = raw.getTypeParameters().length == 1;
        return (ScopeValueTypes.of(raw) != null
                        || (mayWrap && wrapsValue(ResolvableType.forMethodParameter(parameter))))
                && MergedAnnotations.from(parameter.getParameterAnnotations()).stream()
                        .noneMatch(HandlerParameters::binds);
    }

    private static boolean wrapsValue(ResolvableType type) {
        return ScopeValueTypes.wantedBy(type) != null || isReactiveValue(type);
    }

    /** Returns whether a type is such as {@code Mono<Tenant>}, which WebFlux would fill from the request. */
    static boolean isReactiveValue(ResolvableType type) {
        return ScopeValueTypes.of(type.getGeneric(0).toClass()) != null
                && ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass()) != null;
    }

    private static boolean binds(MergedAnnotation<?> annotation) {
        return annotation.getType().getName().startsWith("org.springframework.")
                && !startsWithAny(annotation, NOT_BINDING);
    }

    private static boolean startsWithAny(MergedAnnotation<?> annotation, List<String> prefixes) {
        return prefixes.stream().anyMatch(annotation.getType().getName()::startsWith);
    }
}
