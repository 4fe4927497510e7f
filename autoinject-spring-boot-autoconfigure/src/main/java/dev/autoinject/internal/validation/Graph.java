package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selection;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The services, the beans that use them or {@code @Inject}, and everything that those depend on. */
public final class Graph {
    private final Resolution resolution;
    private final CandidateResolver.Knowledge knowledge;
    private final AutowiredSetters setters;
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Deque<Node> unread = new ArrayDeque<>();
    private @Nullable Map<Node, Node> requestedBy;
    private @Nullable Keepers keepers;

    private Graph(Resolution resolution, CandidateResolver.Knowledge knowledge) {
        this.resolution = resolution;
        this.knowledge = knowledge;
        this.setters = new AutowiredSetters(resolution.beanFactory(), resolution.resolver());
    }

    /** Builds a context's graph without creating a service. */
    public static Graph of(Resolution resolution, CandidateResolver.Knowledge knowledge) {
        Graph graph = new Graph(resolution, knowledge);
        graph.addRoots();
        while (!graph.unread.isEmpty()) {
            graph.read(graph.unread.poll());
        }
        return graph;
    }

    private void addRoots() {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        Set<Class<?>> serviceTypes = new HashSet<>();
        resolution.catalog().services().forEach(service -> serviceTypes.addAll(Hierarchy.supertypes(service.type())));
        resolution.catalog().forms().opens().forEach(open -> serviceTypes.addAll(Hierarchy.supertypes(open.type())));
        serviceTypes.remove(Object.class);
        for (String name : beanFactory.getBeanDefinitionNames()) {
            ServiceDefinition service = resolution.catalog().local(name);
            if (service != null) {
                nodeOf(Candidate.of(service));
                continue;
            }
            Class<?> type = isCreatedBySpring(name) ? ownType(name) : null;
            if (type != null) {
                Candidate bean = new Candidate(name, type, null, null);
                Predicate<InjectionPoint> ours = point -> point.site().origin() != Site.Origin.SPRING
                        || serviceTypes.contains(point.wanted().toClass())
                        || point.valueType() != null;
                if (resolution.models().of(type).usesInject()
                        || !setters.hiddenFrom(bean, knowledge).isEmpty()
                        || !resolution
                                .dependencies()
                                .read(bean, knowledge, ours)
                                .isEmpty()) {
                    nodeOf(bean);
                }
            }
        }
        resolution.catalog().forms().opens().forEach(open -> nodeOf(Candidate.of(open)));
        resolution.catalog().decorators().forEach(decorator -> nodeOf(Candidate.of(decorator.layer())));
    }

    /** A test's mock is a finished singleton whose definition never runs. */
    private boolean isCreatedBySpring(String name) {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        return beanFactory.containsBeanDefinition(name)
                && !beanFactory.getBeanDefinition(name).isAbstract()
                && (!resolution.catalog().isReady(name)
                        || beanFactory.isTypeMatch(name, BeanFactoryPostProcessor.class));
    }

    /** The members that get injected are a factory bean's own, not its product's. */
    private @Nullable Class<?> ownType(String name) {
        Class<?> type = Beans.typeOf(resolution.beanFactory(), name);
        Class<?> factory = type == null || resolution.beanFactory().isFactoryBean(name)
                ? Beans.typeOf(resolution.beanFactory(), BeanFactory.FACTORY_BEAN_PREFIX + name)
                : null;
        return factory != null ? factory : type;
    }

    private Node nodeOf(Candidate candidate) {
        Node known = nodes.get(candidate.name());
        if (known != null) {
            return known;
        }
        ServiceDefinition service = candidate.service();
        Node node;
        boolean local;
        if (service != null) {
            local = !service.kind().isBean() || resolution.catalog().local(service.name()) != null;
            node = new Node(candidate, local, service.declaredLifetime() == Lifetime.SINGLETON);
        } else {
            local = candidate.external() == null && isCreatedBySpring(candidate.name());
            Class<?> type = Objects.requireNonNullElse(local ? ownType(candidate.name()) : null, candidate.type());
            boolean lasting = !local
                    || !resolution
                            .beanFactory()
                            .getMergedBeanDefinition(candidate.name())
                            .isPrototype();
            node = new Node(
                    new Candidate(candidate.name(), type, null, candidate.external()),
                    local && resolution.models().of(type).usesInject(),
                    lasting);
        }
        nodes.put(candidate.name(), node);
        if (local) {
            unread.add(node);
        }
        return node;
    }

    private void read(Node node) {
        node.dependencies.addAll(resolution.dependencies().read(node.bean(), knowledge, point -> true));
        for (Dependency dependency : node.dependencies) {
            dependency
                    .selection()
                    .injected()
                    .forEach(target -> node.edges.add(new Node.Edge(dependency, nodeOf(target))));
        }
        node.dependencies.addAll(setters.hiddenFrom(node.bean(), knowledge));
    }

    /** Returns the nodes, in the order of their definitions. */
    public Collection<Node> nodes() {
        return Collections.unmodifiableCollection(nodes.values());
    }

    /** Returns whether a bean that does not exist yet could still change the verdict on a point. */
    boolean hasOpenQuestions() {
        return nodes.values().stream()
                .flatMap(node -> node.dependencies.stream())
                .anyMatch(dependency -> dependency.selection().outcome() == Selection.Outcome.UNKNOWN);
    }

    /** Returns whether a node keeps what it gets for a dependency beyond the scope that it is created in. */
    boolean outlivesScopes(Node node, Dependency dependency) {
        return keepers().outlive(node, dependency, null);
    }

    /** Returns whether a node may keep what it gets for a dependency for longer than one value of a type is meant. */
    boolean outlivesValue(Node node, Dependency dependency, @Nullable Class<?> valueType) {
        return keepers().outlive(node, dependency, valueType);
    }

    private Keepers keepers() {
        if (keepers == null) {
            keepers = new Keepers(nodes.values());
        }
        return keepers;
    }

    /** Returns the shortest chain to a node from one that nothing depends on, such as a controller. */
    List<String> chainTo(Node node) {
        if (requestedBy == null) {
            requestedBy = shortestPaths();
        }
        return Paths.labels(Paths.to(node, requestedBy));
    }

    private Map<Node, Node> shortestPaths() {
        Set<Node> roots = new LinkedHashSet<>(nodes.values());
        nodes.values().forEach(node -> node.edges.forEach(edge -> roots.remove(edge.target())));
        return Paths.from(roots, (node, edge) -> true);
    }
}
