package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A proxy forwards calls but not fields, so its holder must not use the service's fields. */
final class ProxiedFieldRule implements Rule {
    private final Map<Class<?>, List<Field>> fieldsByType = new HashMap<>();

    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            List<Node.Edge> proxied = new ArrayList<>(0);
            for (Node.Edge edge : node.edges) {
                if (edge.target().is(Lifetime.SCOPED) && getsProxy(graph, node, edge)) {
                    proxied.add(edge);
                }
            }
            if (!proxied.isEmpty()) {
                Class<?> holder = ClassUtils.getUserClass(node.bean().type());
                Rule.unlessUnreadable(holder, () -> check(holder, proxied, finding -> report.accept(node, finding)));
            }
        }
    }

    private static boolean getsProxy(Graph graph, Node node, Node.Edge edge) {
        Dependency dependency = edge.dependency();
        return dependency.point().shape() == Shape.LAZY
                || (dependency.isHeld() && node.bean().service() == null)
                || graph.outlivesValue(node, dependency, edge.target().per());
    }

    private void check(Class<?> holder, List<Node.Edge> proxied, Consumer<Finding> report) {
        Set<Class<?>> classes = new LinkedHashSet<>(Hierarchy.of(holder));
        List<DependencyDescriptor> points = new ArrayList<>();
        Map<String, String> servicesByOwner = new HashMap<>();
        for (Node.Edge edge : proxied) {
            InjectionPoint point = edge.dependency().point();
            DependencyDescriptor descriptor = point.site().descriptor();
            Class<?> type = point.element().toClass();
            if (descriptor != null && !type.isInterface()) {
                // A @Bean method's parameter is declared outside the class that ends up holding it.
                classes.add(descriptor.getMember().getDeclaringClass());
                if (fieldsOf(type).stream()
                        .anyMatch(field -> classes.stream().anyMatch(each -> reaches(each, field)))) {
                    points.add(descriptor);
                    Hierarchy.of(type)
                            .forEach(owner ->
                                    servicesByOwner.putIfAbsent(Type.getInternalName(owner), Names.simple(type)));
                }
            }
        }
        if (points.isEmpty()) {
            return;
        }
        for (ProxyFlow.Access access : ProxyFlow.accesses(classes, points, servicesByOwner.keySet())) {
            String service = servicesByOwner.get(access.owner());
            report.accept(Finding.warning(
                    Code.PROXIED_FIELD,
                    access.location(),
                    "This " + (access.write() ? "writes" : "reads") + " the field " + service + "." + access.field()
                            + " on a proxy, whose fields are not the instance's and are shared by all requests.",
                    "make " + access.field() + " private, and call a method of " + service + " instead."));
        }
    }

    private List<Field> fieldsOf(Class<?> type) {
        return fieldsByType.computeIfAbsent(type, key -> {
            List<Field> fields = new ArrayList<>();
            ReflectionUtils.doWithFields(key, fields::add, field -> !Modifier.isStatic(field.getModifiers()));
            return fields;
        });
    }

    private static boolean reaches(Class<?> from, Field field) {
        Class<?> owner = field.getDeclaringClass();
        int modifiers = field.getModifiers();
        if (Modifier.isPrivate(modifiers)) {
            return from.isNestmateOf(owner);
        }
        return Modifier.isPublic(modifiers)
                || from.getPackageName().equals(owner.getPackageName())
                || (Modifier.isProtected(modifiers) && owner.isAssignableFrom(from));
    }
}
