package dev.autoinject.internal.model;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.problem.FactoryWording;
import dev.autoinject.internal.problem.Finding;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * An abstract method of a service's factory.
 *
 * @param method the method
 * @param result what it returns
 * @param sources for each assisted parameter, the position of the method's parameter that supplies it
 * @param findings why it cannot be implemented
 */
public record FactoryMethod(Method method, InjectionPoint result, List<Integer> sources, List<Finding> findings) {
    private static final ParameterNameDiscoverer PARAMETER_NAMES = new DefaultParameterNameDiscoverer();

    /** Returns whether the library can implement a type. */
    public static boolean isImplementable(Class<?> factory) {
        return factory.isInterface() && !factory.isSealed() && !factory.isAnnotation();
    }

    /** Returns why a service cannot have a factory, if its lifetime is the reason. */
    public static @Nullable Finding checkLifetime(ServiceDefinition service) {
        return service.lifetime() == Lifetime.TRANSIENT || service.kind().isTestDouble()
                ? null
                : FactoryWording.factoryOfShared(
                        service.type().getName(),
                        service.label(),
                        service.lifetime().name());
    }

    /** Returns the methods of an interface that have no body, in a fixed order. */
    public static List<Method> abstractMethodsOf(Class<?> factory) {
        return Arrays.stream(factory.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers())
                        && !ReflectionUtils.isObjectMethod(method)
                        && kotlinBodyOf(method) == null)
                .sorted(Comparator.comparing(Method::toString))
                .toList();
    }

    /** Returns the static method into which Kotlin may have moved the body of an interface's method. */
    public static @Nullable Method kotlinBodyOf(Method method) {
        Class<?> owner = method.getDeclaringClass();
        Class<?>[] parameters = Stream.concat(Stream.of(owner), Arrays.stream(method.getParameterTypes()))
                .toArray(Class<?>[]::new);
        return Arrays.stream(owner.getDeclaredClasses())
                .filter(nested -> nested.getSimpleName().equals("DefaultImpls"))
                .findFirst()
                .map(bodies -> ClassUtils.getStaticMethod(bodies, method.getName(), parameters))
                .orElse(null);
    }

    /** Returns what a method returns, as a member of a factory that may inherit it. */
    public static InjectionPoint resultOf(Method method, Class<?> factory) {
        return InjectionPoint.ofResult(method, ResolvableType.forMethodReturnType(method, factory));
    }

    /** Matches a method to the service that it makes. */
    public static FactoryMethod read(
            Method method, Class<?> factory, ServiceDefinition product, List<InjectionPoint> assisted) {
        InjectionPoint result = resultOf(method, factory);
        List<Finding> findings = new ArrayList<>();
        Class<?> returned = result.type().toClass();
        if ((returned != product.type() && !product.exposure().types().contains(returned))
                || !result.type().isAssignableFromResolvedPart(product.genericType())) {
            findings.add(FactoryWording.wrongResult(
                    Names.of(method),
                    product.label(),
                    Names.simple(result.type().getType().getTypeName()),
                    Names.simple(
                            product.genericType().as(product.exposure().types().get(0)))));
        }
        List<Integer> sources =
                new Matching(method, factory, product, asIn(result.type(), product, assisted), findings).sources();
        return new FactoryMethod(method, result, sources, List.copyOf(findings));
    }

    /** A generic product need not be open: a method that returns {@code Cell<String>} passes a string for its variable. */
    private static List<InjectionPoint> asIn(
            ResolvableType result, ServiceDefinition product, List<InjectionPoint> assisted) {
        Class<?> type = product.type();
        if (type.getTypeParameters().length == 0
                || product.isClosedForm()
                || !result.toClass().isAssignableFrom(type)) {
            return assisted;
        }
        List<Type> arguments = Closing.of(type, result).arguments();
        return arguments.isEmpty()
                ? assisted
                : assisted.stream()
                        .map(new GenericPoints(type, arguments)::close)
                        .toList();
    }

    private record Matching(
            Method method,
            Class<?> factory,
            ServiceDefinition product,
            List<InjectionPoint> assisted,
            List<Finding> findings) {
        List<Integer> sources() {
            Set<Integer> unused = IntStream.range(0, method.getParameterCount())
                    .boxed()
                    .collect(Collectors.toCollection(TreeSet::new));
            List<Integer> sources = new ArrayList<>();
            for (InjectionPoint point : assisted) {
                List<Integer> offers = offersFor(point);
                boolean alone = assisted.stream()
                                .filter(other -> !Collections.disjoint(offersFor(other), offers))
                                .count()
                        == 1;
                if (offers.isEmpty()) {
                    lacks(point);
                } else if (offers.size() == 1 && alone) {
                    sources.add(offers.get(0));
                } else if (!byName(point, offers, sources)) {
                    unused.removeAll(offers);
                }
            }
            sources.forEach(unused::remove);
            unused.forEach(i -> findings.add(
                    FactoryWording.extraArgument(Names.of(method), product.label(), i, Names.simple(typeOf(i)))));
            return List.copyOf(sources);
        }

        private List<Integer> offersFor(InjectionPoint point) {
            List<Integer> same = positions(offered -> Types.of(offered).equals(Types.of(point.type())));
            // Kotlin writes wildcards into some signatures and not into others.
            return !same.isEmpty()
                    ? same
                    : positions(offered -> offered.toClass() == point.type().toClass()
                            && point.type().isAssignableFromResolvedPart(offered));
        }

        private List<Integer> positions(Predicate<ResolvableType> test) {
            return IntStream.range(0, method.getParameterCount())
                    .filter(i -> test.test(typeOf(i)))
                    .boxed()
                    .toList();
        }

        private ResolvableType typeOf(int position) {
            return ResolvableType.forMethodParameter(method, position, factory);
        }

        private boolean byName(InjectionPoint point, List<Integer> offers, List<Integer> sources) {
            @Nullable String[] names = PARAMETER_NAMES.getParameterNames(method);
            String name = point.site().name();
            String type = Names.simple(point.type());
            if (names == null || name == null) {
                report(
                        "The arguments of type " + type + " can be told apart only by name, and "
                                + Names.simple(names == null ? method.getDeclaringClass() : product.type())
                                + " was compiled without the names of its parameters.",
                        "compile with -parameters, or give each argument a type of its own.");
                return false;
            }
            Optional<Integer> named =
                    offers.stream().filter(i -> name.equals(names[i])).findFirst();
            named.ifPresentOrElse(
                    sources::add,
                    () -> findings.add(FactoryWording.misnamedArgument(Names.of(method), product.label(), type, name)));
            return named.isPresent();
        }

        private void lacks(InjectionPoint point) {
            findings.add(FactoryWording.lacksArgument(
                    Names.of(method),
                    product.label(),
                    Arguments.describe(List.of(point)),
                    Arguments.describe(assisted)));
        }

        private void report(String cause, String fix) {
            findings.add(Finding.invalid(Names.of(method), cause, fix));
        }
    }
}
