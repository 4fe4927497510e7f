package dev.autoinject.internal.model;

import dev.autoinject.internal.problem.Wording.Obstacle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;

/**
 * What a proxy of a class must know.
 *
 * @param obstacle why a subclass cannot stand in for it, if none can
 * @param triggered the methods that Spring calls on an event, a schedule or a message
 * @param controller whether it has the handler methods of a web framework
 */
public record ProxyModel(@Nullable Obstacle obstacle, List<Method> triggered, boolean controller) {
    private static final String CONTROLLER_ADVICE = "org.springframework.web.bind.annotation.ControllerAdvice";

    static ProxyModel read(Class<?> type) {
        List<Method> methods = Hierarchy.methods(type).stream()
                .filter(method -> !Modifier.isStatic(method.getModifiers()))
                .toList();
        List<Method> triggered =
                methods.stream().filter(SpringAnnotations::isTriggered).toList();
        MergedAnnotations annotations = MergedAnnotations.from(type);
        return new ProxyModel(
                type.isInterface() && !type.isSealed() ? null : obstacle(type, methods, triggered),
                triggered,
                annotations.isPresent(Controller.class) || annotations.isPresent(CONTROLLER_ADVICE));
    }

    private static @Nullable Obstacle obstacle(Class<?> type, List<Method> methods, List<Method> triggered) {
        if (Modifier.isFinal(type.getModifiers()) || type.isSealed()) {
            String kind = type.isSealed() ? "sealed" : "final";
            return forLanguage(type, Obstacle.closedClass(Names.simple(type), type.isRecord() ? "a record" : kind));
        }
        return methods.stream()
                .filter(method -> escapesProxy(method, type)
                        || (Modifier.isPrivate(method.getModifiers()) && triggered.contains(method)))
                .min(Comparator.comparing(Method::getName))
                .map(method -> forLanguage(type, describe(method)))
                .orElse(null);
    }

    private static boolean escapesProxy(Method method, Class<?> type) {
        int modifiers = method.getModifiers();
        // Application code cannot call what the JDK keeps to its own packages.
        if (Modifier.isPrivate(modifiers)
                || (Hierarchy.isPackagePrivate(method) && Hierarchy.isPlatform(method.getDeclaringClass()))) {
            return false;
        }
        return Modifier.isFinal(modifiers)
                || (Hierarchy.isPackagePrivate(method) && !Hierarchy.inSamePackage(method.getDeclaringClass(), type));
    }

    private static Obstacle describe(Method method) {
        String name = Names.simple(method.getDeclaringClass()) + "." + method.getName();
        if (Modifier.isFinal(method.getModifiers())) {
            Obstacle obstacle = Obstacle.finalMethod(name);
            // gRPC generates this one, so nobody can remove its modifier.
            return method.getName().equals("bindService")
                            && method.getReturnType().getName().startsWith("io.grpc.")
                    ? new Obstacle(
                            obstacle.reason(),
                            "give the gRPC service lifetime = Lifetime.SINGLETON (each call still has a scope)")
                    : obstacle;
        }
        return new Obstacle(
                "a proxy cannot override " + name + "(), which would run on the shared proxy",
                "make " + name + "() protected");
    }

    private static Obstacle forLanguage(Class<?> type, Obstacle obstacle) {
        boolean kotlin = Arrays.stream(type.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
        return kotlin
                ? new Obstacle(
                        obstacle.reason(),
                        "apply the kotlin-spring compiler plugin or declare the class and its members open")
                : obstacle;
    }

    /** Returns the triggered methods that Spring registers from an instance, rather than looking the bean up by name. */
    public List<Method> registered() {
        return triggered.stream()
                .filter(method -> !AnnotatedElementUtils.hasAnnotation(method, EventListener.class))
                .toList();
    }
}
