package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem.Code;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Some libraries honour a feature only on singletons, or keep one copy of a class for all. They are known by name. */
final class IgnoredLifetimeRule implements Rule.OfShortLived {
    private static final String RESILIENCE = "org.springframework.resilience.annotation";
    private static final String INTEGRATION = "org.springframework.integration.annotation";
    private static final String PERSISTENCE = "jakarta.persistence";
    private static final Set<String> PACKAGES = Set.of(RESILIENCE, INTEGRATION, PERSISTENCE);
    private static final Map<String, String> KEPT_TYPES = Map.of(
            "jakarta.validation.ConstraintValidator", "Bean Validation keeps its own copy of a constraint validator",
            "jakarta.persistence.AttributeConverter", "JPA keeps its own copy of a converter");
    private static final Set<String> ENTITY_CALLBACKS =
            Set.of("PrePersist", "PostPersist", "PreUpdate", "PostUpdate", "PreRemove", "PostRemove", "PostLoad");

    /** Spring Integration's endpoints, with the attribute that subscribes each. Without it, a flow calls the method. */
    private static final Map<String, String> ENDPOINTS = Map.of(
            "ServiceActivator", "inputChannel",
            "Transformer", "inputChannel",
            "Filter", "inputChannel",
            "Router", "inputChannel",
            "Splitter", "inputChannel",
            "Aggregator", "inputChannel",
            "InboundChannelAdapter", "channel");

    /** Merging every service's annotations would cost start-up time, and nearly none is of these libraries. */
    private final Map<Class<?>, Boolean> ofTheLibraries = new HashMap<>();

    @Override
    public void check(Node node, ServiceDefinition service, Consumer<Finding> report) {
        if (!service.kind().isBean() && service.kind() != ServiceDefinition.Kind.DEFAULT) {
            return;
        }
        // One warning for each cause, at the first place by name.
        Map<String, String> places = new TreeMap<>();
        String className = service.type().getName();
        for (Class<?> type : Hierarchy.supertypes(service.type())) {
            String kept = KEPT_TYPES.get(type.getName());
            if (kept != null) {
                places.put(kept + ", so one instance serves every request.", className);
            }
            if (!Hierarchy.isPlatform(type)) {
                if (mayMatter(type)) {
                    note(type, className, places);
                }
                ReflectionUtils.doWithLocalMethods(type, method -> {
                    if (!Modifier.isStatic(method.getModifiers()) && mayMatter(method)) {
                        note(method, Names.of(method), places);
                    }
                });
            }
        }
        places.forEach((cause, location) -> report.accept(Finding.warning(
                Code.LIFETIME_IGNORED,
                location,
                node.label() + " is " + service.describeLifetime() + ", but " + cause,
                service.per() != null
                        ? "move that to an ordinary singleton, which injects this service."
                        : Wording.MAKE_SINGLETON
                                + ", and move what belongs to one request into a scoped service that it injects.")));
    }

    private boolean mayMatter(AnnotatedElement element) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (ofTheLibraries.computeIfAbsent(annotation.annotationType(), IgnoredLifetimeRule::isOfTheLibraries)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isOfTheLibraries(Class<?> annotation) {
        return PACKAGES.contains(annotation.getPackageName())
                || MergedAnnotations.from(annotation).stream()
                        .anyMatch(meta -> PACKAGES.contains(meta.getType().getPackageName()));
    }

    private static void note(AnnotatedElement element, String location, Map<String, String> places) {
        for (MergedAnnotation<?> annotation : MergedAnnotations.from(element)) {
            String cause = causeOf(annotation, element);
            if (cause != null) {
                places.merge(cause, location, (one, other) -> one.compareTo(other) < 0 ? one : other);
            }
        }
    }

    private static @Nullable String causeOf(MergedAnnotation<?> annotation, AnnotatedElement element) {
        Class<?> type = annotation.getType();
        return switch (type.getPackageName()) {
            case RESILIENCE ->
                type.getSimpleName().equals("ConcurrencyLimit")
                        ? "@ConcurrencyLimit counts the calls of each instance apart, so it does not limit them all."
                        : null;
            case INTEGRATION ->
                subscribes(annotation)
                        ? "Spring Integration connects a @" + type.getSimpleName() + " only if it is a singleton's."
                        : null;
            // A callback without a parameter is an entity's own.
            case PERSISTENCE ->
                ENTITY_CALLBACKS.contains(type.getSimpleName())
                                && element instanceof Method method
                                && method.getParameterCount() == 1
                        ? "JPA keeps its own copy of an entity listener, so one instance serves every request."
                        : null;
            default -> null;
        };
    }

    private static boolean subscribes(MergedAnnotation<?> annotation) {
        String attribute = ENDPOINTS.get(annotation.getType().getSimpleName());
        return attribute != null
                && !annotation.getValue(attribute, String.class).orElse("").isEmpty();
    }
}
