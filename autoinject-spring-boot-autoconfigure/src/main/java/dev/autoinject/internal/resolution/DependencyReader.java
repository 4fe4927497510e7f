package dev.autoinject.internal.resolution;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Signatures;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Dependency.Phase;
import dev.autoinject.internal.scope.Disposal;
import java.lang.reflect.Executable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Lists what a bean or service depends on. */
public final class DependencyReader {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final ModelCache models;
    private final CandidateResolver resolver;

    public DependencyReader(
            DefaultListableBeanFactory beanFactory, Catalog catalog, ModelCache models, CandidateResolver resolver) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.models = models;
        this.resolver = resolver;
    }

    /** Marks the instance suppliers that call the model's constructor. */
    public interface Constructing {
        /** Returns whether that is all it does. */
        boolean onlyConstructs();
    }

    /** Returns whether the library, rather than Spring or a factory, constructs the bean. */
    public boolean isConstructedByLibrary(Candidate consumer) {
        ServiceDefinition service = consumer.service();
        if (service != null && !service.kind().isBean()) {
            return true;
        }
        RootBeanDefinition definition = Beans.definitionOf(beanFactory, consumer.name());
        return definition != null && definition.getInstanceSupplier() instanceof Constructing;
    }

    /** Returns the consumer's dependencies whose points pass the filter. */
    public List<Dependency> read(
            Candidate consumer, CandidateResolver.Knowledge knowledge, Predicate<InjectionPoint> filter) {
        List<Dependency> dependencies = new ArrayList<>();
        ServiceDefinition service = consumer.service();
        BiConsumer<InjectionPoint, Phase> add = (point, phase) -> {
            if (isResolved(point, service) && filter.test(point)) {
                String self = phase == Phase.STATIC || phase == Phase.CALL ? null : consumer.name();
                dependencies.add(new Dependency(
                        point, phase, phase == Phase.PART ? part(point) : resolver.select(point, self, knowledge)));
            }
        };
        if (service == null
                || (service.kind() != ServiceDefinition.Kind.REPLACED
                        && service.kind() != ServiceDefinition.Kind.VALUE)) {
            creationPoints(consumer).forEach(point -> add.accept(point, Phase.CONSTRUCTOR));
            ClassModel model = service != null ? models.of(service) : models.of(consumer.type());
            model.statics().forEach(member -> member.points().forEach(point -> add.accept(point, Phase.STATIC)));
            model.members().forEach(member -> member.points().forEach(point -> add.accept(point, phaseOf(member))));
            model.springPoints().forEach(point -> add.accept(point, Phase.MEMBER));
            model.callPoints().forEach(point -> add.accept(point, Phase.CALL));
        }
        if (service != null) {
            catalog.decoratorsOf(service)
                    .forEach(decorator -> dependencies.add(
                            new Dependency(decorator.inner(), Phase.DECORATOR, one(decorator.layer()))));
        }
        Class<?> factory = catalog.factoryNamed(consumer.name());
        if (factory != null) {
            Products.of(factory, catalog, models)
                    .forEach(product -> dependencies.add(
                            new Dependency(product.method().result(), Phase.FACTORY, one(product.service()))));
        }
        return dependencies;
    }

    /** Of an open service, only what all its closed forms have in common can be resolved. */
    private boolean isResolved(InjectionPoint point, @Nullable ServiceDefinition service) {
        return !point.isAssisted()
                && point.constant() == null
                && !(service != null
                        && service.kind() == ServiceDefinition.Kind.OPEN
                        && models.dependsOnArguments(service, point));
    }

    /** Returns the constructor parameters that must be passed to create a service. */
    public List<InjectionPoint> assistedOf(ServiceDefinition service) {
        List<InjectionPoint> assisted = models.assistedOf(service);
        return assisted.isEmpty() || (!service.kind().isTestDouble() && isConstructedByLibrary(Candidate.of(service)))
                ? assisted
                : List.of();
    }

    private static Phase phaseOf(InjectedMember member) {
        return switch (member.mode()) {
            case ASSIGN -> Phase.MEMBER;
            case KEEP_EXISTING -> Phase.UNLESS_SET;
            case PART -> Phase.PART;
        };
    }

    private Selection part(InjectionPoint point) {
        return one(catalog.unregistered(point.type().toClass(), ServiceDefinition.Kind.PART));
    }

    private static Selection one(ServiceDefinition service) {
        return new Selection(Selection.Outcome.ONE, List.of(Candidate.of(service)), List.of(), List.of());
    }

    private List<InjectionPoint> creationPoints(Candidate consumer) {
        if (consumer.service() != null && consumer.service().kind() == ServiceDefinition.Kind.PART) {
            return List.of();
        }
        if (isConstructedByLibrary(consumer)) {
            InjectedMember constructor = consumer.service() != null
                    ? models.constructorOf(consumer.service())
                    : models.constructorOf(consumer.type());
            return constructor == null
                    ? List.of()
                    : constructor.points().stream()
                            .filter(point -> catalog.decorators().stream()
                                    .noneMatch(decorator -> decorator.inner().equals(point)))
                            .toList();
        }
        RootBeanDefinition definition = Beans.definitionOf(beanFactory, consumer.name());
        if (definition == null || definition.hasConstructorArgumentValues()) {
            return List.of();
        }
        Executable creator = definition.getResolvedFactoryMethod();
        if (creator == null && definition.getFactoryMethodName() == null && definition.getInstanceSupplier() == null) {
            creator = models.of(consumer.type()).constructor().chosen();
        }
        if (creator == null || !Signatures.arePresent(creator)) {
            return List.of();
        }
        Executable executable = creator;
        return IntStream.range(0, executable.getParameterCount())
                .mapToObj(i -> {
                    boolean ours = executable.isAnnotationPresent(Inject.class)
                            || executable.getParameters()[i].isAnnotationPresent(Inject.class);
                    return models.of(
                                    executable,
                                    executable.getDeclaringClass(),
                                    ours ? Site.Origin.DECLARED : Site.Origin.SPRING)
                            .points()
                            .get(i);
                })
                .toList();
    }

    /** Returns whether a scoped service holds a scope value or a per-value singleton, directly or through others. */
    public boolean holdsValues(ServiceDefinition service) {
        Set<String> seen = new HashSet<>();
        Deque<Candidate> pending = new ArrayDeque<>(List.of(Candidate.of(service)));
        while (!pending.isEmpty()) {
            for (Dependency dependency : read(pending.pop(), CandidateResolver.Knowledge.SOURCES, point -> true)) {
                for (Candidate target :
                        dependency.isHeld() ? dependency.selection().injected() : List.<Candidate>of()) {
                    if (dependency.point().valueType() != null
                            || (target.service() != null && target.service().per() != null)) {
                        return true;
                    }
                    if ((target.is(Lifetime.SCOPED) || target.is(Lifetime.TRANSIENT)) && seen.add(target.name())) {
                        pending.push(target);
                    }
                }
            }
        }
        return false;
    }

    private boolean isDefined(String name) {
        return Beans.definitionOf(beanFactory, name) != null;
    }

    /** Returns the beans that Spring has seen a bean use, which covers those that definitions refer to by name. */
    private Stream<Candidate> knownToSpring(String name) {
        return Stream.of(beanFactory.getDependenciesForBean(name))
                .filter(this::isDefined)
                .map(used -> {
                    ServiceDefinition service = catalog.find(used);
                    return service != null
                            ? Candidate.of(service)
                            : new Candidate(
                                    used,
                                    Objects.requireNonNullElse(Beans.typeOf(beanFactory, used), Object.class),
                                    null,
                                    null);
                });
    }

    /** Returns the services that one may call, directly or through others. */
    public Disposal.Reach reachOf(ServiceDefinition service) {
        Set<String> names = new HashSet<>();
        // A per-value pool is used through plain beans, such as a JdbcTemplate, and is created at the first query.
        boolean throughBeans = service.per() != null;
        boolean late = false;
        Deque<Candidate> pending = new ArrayDeque<>(List.of(Candidate.of(service)));
        while (!pending.isEmpty()) {
            Candidate consumer = pending.pop();
            boolean shortLived = consumer.is(Lifetime.SCOPED) || consumer.is(Lifetime.TRANSIENT);
            for (Dependency dependency : read(consumer, CandidateResolver.Knowledge.SOURCES, point -> true)) {
                for (Candidate target : dependency.selection().injected()) {
                    // A decorator calls what it wraps, not the other way round.
                    if (dependency.phase() != Phase.DECORATOR
                            && (target.service() != null
                                    || catalog.factoryNamed(target.name()) != null
                                    || (throughBeans && isDefined(target.name())))) {
                        late |= dependency.point().isDeferred()
                                || dependency.phase() == Phase.FACTORY
                                || (!shortLived && target.is(Lifetime.SCOPED));
                        if (names.add(target.name())) {
                            pending.push(target);
                        }
                    }
                }
            }
            if (throughBeans && consumer.service() == null) {
                knownToSpring(consumer.name())
                        .filter(used -> names.add(used.name()))
                        .forEach(pending::push);
            }
        }
        if (service.kind() == ServiceDefinition.Kind.DECORATOR) {
            catalog.services().stream()
                    .filter(each -> catalog.decoratorsOf(each).stream()
                            .anyMatch(decorator -> decorator.layer().equals(service)))
                    .forEach(each -> {
                        names.add(each.name());
                        names.addAll(reachOf(each).names());
                    });
        }
        return new Disposal.Reach(names, late);
    }
}
