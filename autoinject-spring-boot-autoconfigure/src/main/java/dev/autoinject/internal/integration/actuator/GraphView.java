package dev.autoinject.internal.integration.actuator;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Selection;
import dev.autoinject.internal.validation.Graph;
import dev.autoinject.internal.validation.Node;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.util.ClassUtils;

/**
 * The graph as the endpoint shows it. It holds names only, never an instance's state.
 *
 * @param services the services, decorators and defaults
 * @param beans the other beans that use them, or that they use
 * @param edges who gets whom
 * @param problems what start-up validation found
 * @param openScopes the number of open scopes
 * @param values the scope value types that something takes, or has singletons for
 */
public record GraphView(
        List<ServiceView> services,
        List<BeanView> beans,
        List<EdgeView> edges,
        List<WiringProblem> problems,
        long openScopes,
        List<ValueView> values)
        implements OperationResponseBody {
    /** A service, with the path that its next instance takes and the reason for that. */
    public record ServiceView(
            String name,
            String type,
            String kind,
            Lifetime lifetime,
            List<String> types,
            List<String> visibleTo,
            String path,
            String reason,
            @Nullable String per) {}

    /** A scope value type, with the number of its values that have per-value singletons. */
    public record ValueView(String name, String type, int withInstances) {}

    /** A bean that is no service. */
    public record BeanView(String name, String type) {}

    /** A dependency, of the kind {@code direct}, {@code proxy}, {@code deferred}, {@code parameter}, {@code factory}, {@code decorator} or {@code value}. */
    public record EdgeView(String from, String to, String member, String kind) {}

    static GraphView of(Container container) {

        Set<Node> shown = new LinkedHashSet<>();
        Set<Node> values = new LinkedHashSet<>();
        List<EdgeView> edges = new ArrayList<>();
        for (Node node : Graph.of(container.resolution(), CandidateResolver.Knowledge.SOURCES)
                .nodes()) {
            if (node.isChecked()) {
                shown.add(node);
            }
            for (Node.Edge edge : node.edges()) {
                boolean value = edge.dependency().point().valueType() != null;
                if (node.isChecked() || edge.target().bean().service() != null || value) {
                    shown.add(node);
                    (value ? values : shown).add(edge.target());
                    edges.add(new EdgeView(
                            node.bean().name(),
                            edge.target().bean().name(),
                            edge.dependency().point().site().location(),
                            kindOf(node, edge)));
                }
            }
        }
        List<ServiceView> services = new ArrayList<>();
        List<BeanView> beans = new ArrayList<>();
        for (Node node : shown) {
            ServiceDefinition service = node.bean().service();
            if (service == null) {
                beans.add(new BeanView(
                        node.bean().name(), shownType(node, container).getName()));
            } else {
                services.add(viewOf(
                        service,
                        service.kind() == ServiceDefinition.Kind.OPEN
                                ? new PlanCache.Route("spring", "it is open, so only its closed forms are created")
                                : container.plans().routeOf(service)));
            }
        }
        return new GraphView(
                services,
                beans,
                edges,
                container.validator().problems(),
                container.scopes().openCount(),
                valuesOf(values, services, container.scopes().valueCounts()));
    }

    private static List<ValueView> valuesOf(Set<Node> taken, List<ServiceView> services, Map<String, Integer> counts) {
        return Stream.concat(
                        taken.stream().map(node -> node.bean().type().getName()),
                        services.stream().map(ServiceView::per).filter(Objects::nonNull))
                .distinct()
                .map(type -> new ValueView(type + Selection.VALUE_SUFFIX, type, counts.getOrDefault(type, 0)))
                .toList();
    }

    /** The class of a lambda or of a JDK proxy says nothing, so the declared type stands for it. */
    private static Class<?> shownType(Node node, Container container) {
        Class<?> type = node.bean().type();
        RootBeanDefinition definition = type.isHidden() || Proxy.isProxyClass(type)
                ? Beans.definitionOf(
                        container.resolution().beanFactory(), node.bean().name())
                : null;
        if (definition == null) {
            return ClassUtils.getUserClass(type);
        }
        Method method = definition.getResolvedFactoryMethod();
        return method != null ? method.getReturnType() : definition.hasBeanClass() ? definition.getBeanClass() : type;
    }

    private static ServiceView viewOf(ServiceDefinition service, PlanCache.Route route) {
        List<String> types = service.exposure().types().stream()
                .map(type -> service.genericType().as(type).toString())
                .toList();
        return new ServiceView(
                service.name(),
                service.type().getName(),
                service.kind().name().toLowerCase(Locale.ROOT),
                service.declaredLifetime(),
                types,
                service.exposure().visibleTo(),
                route.path(),
                route.reason(),
                service.per() == null ? null : service.per().getName());
    }

    private static String kindOf(Node node, Node.Edge edge) {
        Dependency dependency = edge.dependency();
        if (dependency.phase() == Dependency.Phase.DECORATOR) {
            return "decorator";
        }
        if (dependency.phase() == Dependency.Phase.FACTORY) {
            return "factory";
        }
        if (dependency.point().isDeferred()) {
            return "deferred";
        }
        if (dependency.phase() == Dependency.Phase.CALL) {
            return "parameter";
        }
        if (dependency.point().valueType() != null) {
            return "value";
        }
        boolean sameSet = node.per() != null
                && node.per() == edge.target().per()
                && dependency.phase() != Dependency.Phase.STATIC;
        return node.holdsForGood(edge) && edge.target().bean().is(Lifetime.SCOPED) && !sameSet ? "proxy" : "direct";
    }
}
