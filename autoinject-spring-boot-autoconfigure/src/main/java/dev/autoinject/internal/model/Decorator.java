package dev.autoinject.internal.model;

import dev.autoinject.Decorates;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * A class marked {@code @Decorates}.
 *
 * @param layer how it is created
 * @param decorated the interface
 * @param order its place, lowest innermost
 * @param inner the constructor parameter that takes the wrapped service
 */
public record Decorator(ServiceDefinition layer, Class<?> decorated, int order, InjectionPoint inner) {
    /** Reads a decorator, or reports why it is none. */
    public static Optional<Decorator> read(Class<?> type, ModelCache models, Consumer<Finding> findings) {
        Decorates decorates = MergedAnnotations.from(type).get(Decorates.class).synthesize();
        Class<?> decorated = decorates.value();
        InjectedMember constructor = models.constructorOf(type);
        if (constructor == null) {
            findings.accept(Objects.requireNonNull(models.of(type).constructor().problem())
                    .get());
            return Optional.empty();
        }
        List<InjectionPoint> inner = constructor.points().stream()
                .filter(point -> point.type().toClass() == decorated)
                .toList();
        if (!decorated.isInterface() || !decorated.isAssignableFrom(type) || inner.size() != 1) {
            findings.accept(Wording.malformedDecorator(type.getName(), Names.simple(type), Names.simple(decorated)));
            return Optional.empty();
        }
        return Optional.of(new Decorator(
                ServiceDefinition.unregistered(type, ServiceDefinition.Kind.DECORATOR),
                decorated,
                decorates.order(),
                inner.get(0)));
    }

    /** Returns whether it wraps a service: one exposed as the interface, with type arguments that fit. */
    public boolean wraps(ServiceDefinition service) {
        if (service.kind().isTestDouble() || !service.exposure().types().contains(decorated)) {
            return false;
        }
        ResolvableType[] taken = inner.type().getGenerics();
        ResolvableType offered = service.genericType().as(decorated);
        if (!inner.type().hasUnresolvableGenerics()) {
            return inner.type().isAssignableFromResolvedPart(offered);
        }
        // The decorator's own type variables take anything within their bounds.
        return IntStream.range(0, taken.length)
                .allMatch(i -> taken[i].getType() instanceof Class
                        ? taken[i].toClass() == offered.getGeneric(i).toClass()
                        : taken[i].toClass()
                                .isAssignableFrom(offered.getGeneric(i).toClass()));
    }

    /**
     * Returns whether the outermost decorator lacks something of the service's: another type, or methods that Spring calls.
     * The service is then a view that sends the decorated methods to the decorator, and the rest to the instance.
     */
    public static boolean needView(ServiceDefinition service, List<Decorator> decorators, ModelCache models) {
        Decorator outermost = decorators.get(decorators.size() - 1);
        Class<?> decorated = outermost.decorated();
        return !service.exposure().types().equals(List.of(decorated))
                || !models.proxyOf(service.type()).triggered().isEmpty()
                || Hierarchy.supertypes(service.type()).stream()
                        .anyMatch(type ->
                                type.isInterface() && !Hierarchy.isCallback(type) && !type.isAssignableFrom(decorated));
    }
}
