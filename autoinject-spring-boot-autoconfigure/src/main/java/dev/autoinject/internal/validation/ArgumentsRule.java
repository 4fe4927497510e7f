package dev.autoinject.internal.validation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.ConstructorChoice;
import dev.autoinject.internal.model.FactoryMethod;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.ServiceDefinition.Kind;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Products;
import dev.autoinject.internal.resolution.Resolution;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Assisted parameters belong to a transient, whose factory must fit them, and nothing may inject it without them. */
record ArgumentsRule(Resolution resolution) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            Consumer<Finding> ofNode = finding -> report.accept(node, finding);
            Class<?> factory = resolution.catalog().factoryNamed(node.bean().name());
            if (factory != null) {
                checkFactory(factory, finding -> report.accept(null, finding));
            }
            if (node.isChecked()
                    && resolution.models().of(node.bean().type()).constructor().annotated()) {
                checkConstructor(node, ofNode);
            }
            node.edges.forEach(edge -> checkInjection(edge, ofNode));
        }
    }

    private void checkConstructor(Node node, Consumer<Finding> report) {
        Class<?> type = node.bean().type();
        Constructor<?> chosen = resolution.models().of(type).constructor().chosen();
        ServiceDefinition service = node.bean().service();
        if (chosen == null || (service != null && (service.kind() == Kind.REPLACED || service.kind() == Kind.PART))) {
            return;
        }
        if (!ConstructorChoice.hasAssistedParameter(chosen)) {
            if (Arrays.stream(type.getDeclaredConstructors())
                    .anyMatch(each -> !each.isSynthetic() && ConstructorChoice.hasAssistedParameter(each))) {
                report.accept(Finding.invalid(
                        Names.of(chosen),
                        "The constructor with the @Assisted parameters is not the one that is marked for injection.",
                        "move @Inject or @Autowired to it, or remove @Assisted."));
            }
        } else if (resolution.dependencies().isConstructedByLibrary(node.bean())) {
            if (service != null && service.kind() == Kind.SPIED) {
                report.accept(Finding.invalid(
                        type.getName(),
                        "A spy wraps one instance, and nothing passes that its @Assisted arguments.",
                        "spy on or mock its factory instead."));
            } else if (!node.is(Lifetime.TRANSIENT)) {
                report.accept(Arguments.notTransient(type));
            } else if (!resolution.models().proxyOf(type).triggered().isEmpty()) {
                report.accept(Finding.invalid(
                        type.getName(),
                        "Spring creates it to call a listener or scheduled method, and passes no @Assisted arguments.",
                        "move that method to another service."));
            }
        }
    }

    private void checkFactory(Class<?> factory, Consumer<Finding> report) {
        ServiceDefinition service = Objects.requireNonNull(resolution.catalog().productOf(factory));
        if (service.kind() == Kind.REPLACED || resolution.models().constructorOf(service) == null) {
            return;
        }
        Finding lifetime = FactoryMethod.checkLifetime(service);
        if (lifetime != null && resolution.dependencies().assistedOf(service).isEmpty()) {
            report.accept(lifetime);
        }
        if (!resolution.models().assistedOf(service).isEmpty()
                && !resolution.dependencies().isConstructedByLibrary(Candidate.of(service))) {
            report.accept(Finding.invalid(
                    service.type().getName(),
                    "Something else constructs it, such as a @Bean method, so its factory cannot pass the arguments.",
                    "let a scan or @Import register the class itself."));
        }
        Products.of(factory, resolution.catalog(), resolution.models())
                .forEach(product -> product.method().findings().forEach(report));
    }

    private void checkInjection(Node.Edge edge, Consumer<Finding> report) {
        ServiceDefinition target = edge.target().bean().service();
        Dependency dependency = edge.dependency();
        if (target == null
                || target.lifetime() != Lifetime.TRANSIENT
                || dependency.phase() == Dependency.Phase.FACTORY
                || dependency.phase() == Dependency.Phase.PART
                || dependency.point().canPassArguments()) {
            return;
        }
        List<InjectionPoint> assisted = resolution.dependencies().assistedOf(target);
        if (!assisted.isEmpty()) {
            report.accept(
                    target.kind() == Kind.DECORATOR
                            ? Arguments.notTransient(target.type()).fixedBy("remove @Assisted from the decorator.")
                            : Arguments.missing(dependency.point().site().location(), target, assisted));
        }
    }
}
