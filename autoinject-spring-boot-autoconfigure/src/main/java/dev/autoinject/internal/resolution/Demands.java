package dev.autoinject.internal.resolution;

import dev.autoinject.Service;
import dev.autoinject.internal.model.Exposure;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypesFix;
import dev.autoinject.internal.problem.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What all the unserved points want of each class that could serve them, so that one fix does for all. Such a supplier is
 * known by its bean name, or by its class name if it is no bean.
 */
public final class Demands {
    private final Predicate<String> injected;
    private final Map<String, Set<Class<?>>> types = new HashMap<>();
    private final Map<String, Set<String>> packages = new HashMap<>();
    private final Set<String> proxied = new HashSet<>();

    /** Creates the demands of a graph; the predicate says whether any point gets the service of a name as it is. */
    public Demands(Predicate<String> injected) {
        this.injected = injected;
    }

    /** Returns the demands where no other point is known, so that any service may be in use as it is. */
    public static Demands unknown() {
        return new Demands(name -> true);
    }

    /** Notes that a point wants a supplier. */
    public void add(String supplier, InjectionPoint point, boolean needsProxy) {
        types.computeIfAbsent(supplier, key -> new HashSet<>())
                .add(point.wanted().toClass());
        Class<?> consumer = point.site().declaringClass();
        if (consumer != null) {
            packages.computeIfAbsent(supplier, key -> new TreeSet<>()).add(consumer.getPackageName());
        }
        if (needsProxy) {
            proxied.add(supplier);
        }
    }

    /** Explains that a service is not exposed as a type. */
    public Finding notExposed(String location, Class<?> wanted, ServiceDefinition service) {
        Exposure exposure = service.exposure();
        List<String> added =
                addedTo(service, wanted).stream().map(Names::simple).toList();
        Finding finding = Wording.notExposed(
                location,
                Names.simple(wanted),
                new TypesFix(
                        Names.simple(service.type()),
                        exposure.listed()
                                ? exposure.types().stream().map(Names::simple).toList()
                                : List.of(),
                        added,
                        service.type().isAnnotationPresent(Service.class)
                                ? null
                                : new TypesFix.Composed(
                                        service.declaredLifetime().name(), exposure.visibleTo())));
        if (service.kind() != ServiceDefinition.Kind.BOUND && service.kind() != ServiceDefinition.Kind.VALUE) {
            return finding;
        }
        return finding.fixedBy(added.stream()
                        .map(type -> "bind(" + type + ".class)")
                        .collect(Collectors.joining(" and ", "add ", " for "))
                + Names.simple(service.type()) + " in its ServiceModule.");
    }

    /** Returns the service as it would be once the fix is applied. */
    ServiceDefinition applyTo(ServiceDefinition service, Class<?> wanted) {
        Exposure now = service.exposure();
        List<Class<?>> all = new ArrayList<>(now.listed() ? now.types() : List.of());
        all.addAll(addedTo(service, wanted));
        return new ServiceDefinition(
                service.name(),
                service.type(),
                service.lifetime(),
                new Exposure(all, true, now.visibleTo()),
                service.kind());
    }

    private List<Class<?>> addedTo(ServiceDefinition service, Class<?> wanted) {
        List<Class<?>> added = new ArrayList<>(typesOf(service.name(), wanted));
        added.removeAll(service.exposure().types());
        // The first list of types takes the place of the class itself.
        if (!service.exposure().listed()
                && (injected.test(service.name())
                        || typesOf(service.name(), wanted).contains(service.type()))) {
            added.add(service.type());
        }
        return added;
    }

    List<Class<?>> typesOf(String supplier, Class<?> wanted) {
        return Stream.concat(types.getOrDefault(supplier, Set.of()).stream(), Stream.<Class<?>>of(wanted))
                .distinct()
                .sorted(Comparator.comparing(Class::getSimpleName))
                .toList();
    }

    Set<String> packagesOf(String supplier) {
        return packages.getOrDefault(supplier, Set.of());
    }

    boolean needsProxyOf(String supplier) {
        return proxied.contains(supplier);
    }
}
