package dev.autoinject.internal.resolution;

import dev.autoinject.Lifetime;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.WiringProblem.Severity;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypesFix;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.NearMisses.Miss;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.util.ClassUtils;

/** Says why a point cannot be served, in the same words at start-up and at run time. */
public final class Diagnoses {
    /** The longest chain of services that may be created inside each other; it takes about half a default stack. */
    public static final int MAX_DEPTH = 100;

    private final Catalog catalog;
    private final CandidateResolver resolver;
    private final ModelCache models;
    private final NearMisses nearMisses;

    public Diagnoses(
            ConfigurableListableBeanFactory beanFactory,
            Catalog catalog,
            CandidateResolver resolver,
            ModelCache models) {
        this.catalog = catalog;
        this.resolver = resolver;
        this.models = models;
        this.nearMisses = new NearMisses(beanFactory);
    }

    /** Returns the code of a selection that found nothing, or too much. */
    public static Code codeOf(Selection selection) {
        if (selection.outcome() == Selection.Outcome.AMBIGUOUS) {
            return Code.AMBIGUOUS_SERVICE;
        }
        if (!selection.invisible().isEmpty()) {
            return Code.NOT_VISIBLE;
        }
        return selection.hidden().isEmpty() ? Code.MISSING_SERVICE : Code.NOT_EXPOSED;
    }

    /** Explains at run time why a point has no value. */
    public Finding explain(InjectionPoint point, Selection selection) {
        Finding misfit = selection.outcome() == Selection.Outcome.AMBIGUOUS ? null : misfitDefault(point);
        return misfit != null ? misfit : unresolved(point, selection);
    }

    /** Explains a selection that found nothing, or too much, when no other point is known. */
    public Finding unresolved(InjectionPoint point, Selection selection) {
        return unresolved(point, selection, Demands.unknown());
    }

    /** Explains a selection that found nothing, or too much, with a fix that also meets the other demands. */
    public Finding unresolved(InjectionPoint point, Selection selection, Demands demands) {
        if (selection.problem() != null) {
            return selection.problem();
        }
        return switch (codeOf(selection)) {
            case AMBIGUOUS_SERVICE -> ambiguous(point, selection.chosen());
            case NOT_VISIBLE -> notVisible(point, selection.invisible().get(0), demands);
            case NOT_EXPOSED -> notExposed(point, selection.hidden(), demands);
            default -> narrowedByDouble(point).orElseGet(() -> missing(point, demands));
        };
    }

    /** Notes what a point that nothing serves demands of the class that its fix would change. */
    public void addDemand(InjectionPoint point, Selection selection, boolean needsProxy, Demands demands) {
        Stream<String> suppliers = switch (codeOf(selection)) {
            case NOT_VISIBLE -> selection.invisible().stream().map(Candidate::name);
            case NOT_EXPOSED -> selection.hidden().stream().map(Candidate::name);
            default -> missesOf(point).stream().map(Miss::className);
        };
        suppliers.findFirst().ifPresent(supplier -> demands.add(supplier, point, needsProxy));
    }

    /** Returns what is wrong with the default implementation of a point's type, if anything. */
    public static @Nullable Finding misfitDefault(InjectionPoint point) {
        return Defaults.misfit(point.wanted().toClass());
    }

    /** Explains that the services' {@code types} keep them from a point. */
    public Finding notExposed(InjectionPoint point, List<Candidate> hidden, Demands demands) {
        ServiceDefinition service = Objects.requireNonNull(hidden.get(0).service());
        Class<?> wanted = point.wanted().toClass();
        Finding finding = demands.notExposed(point.site().location(), wanted, service);
        Wording.Obstacle obstacle = service.lifetime() == Lifetime.SCOPED && demands.needsProxyOf(service.name())
                ? obstacleTo(demands.applyTo(service, wanted), Object.class)
                : null;
        if (obstacle != null) {
            finding = finding.fixedBy(obstacle.remedy() + ", so that it can have a proxy, and " + finding.fix());
        }
        List<String> shutOut = demands.packagesOf(service.name()).stream()
                .filter(name -> !service.exposure().admitsPackage(name))
                .toList();
        if (!shutOut.isEmpty()) {
            finding = finding.fixedBy(
                    finding.fix() + " Also add \"" + String.join("\", \"", shutOut) + "\" to its visibleTo.");
        }
        return finding.with(hidden.stream()
                .skip(1)
                .map(other -> "Also hidden: " + describe(other))
                .toList());
    }

    /** Returns why a service cannot have a proxy that can be assigned to a type, or {@code null} if it can. */
    public Wording.@Nullable Obstacle obstacleTo(ServiceDefinition service, Class<?> assigned) {
        if (service.exposure().isByInterfaces() && (assigned.isInterface() || assigned == Object.class)) {
            return null;
        }
        Wording.Obstacle obstacle = models.proxyOf(service.type()).obstacle();
        if (obstacle == null) {
            return null;
        }
        List<Class<?>> types = service.exposure().types();
        List<String> sealed = types.stream()
                .filter(type -> type.isInterface() && type.isSealed())
                .map(Names::simple)
                .toList();
        return sealed.isEmpty()
                ? obstacle
                : obstacle.behindSealed(
                        String.join(" and ", sealed), types.stream().allMatch(Class::isInterface));
    }

    /** Explains that a chain is longer than {@link #MAX_DEPTH}. */
    public static Finding tooDeep(String location) {
        return Finding.invalid(
                location,
                "Creating it nests more than " + MAX_DEPTH + " services, which could overflow the stack.",
                "break the chain by injecting one link as an ObjectProvider or with @Lazy.");
    }

    private static Finding ambiguous(InjectionPoint point, List<Candidate> rivals) {
        String name = rivals.get(0).name();
        String wanted = Names.simple(point.wanted());
        String choose = switch (point.site().origin()) {
            case LOOKUP -> "call get(" + Names.simple(point.wanted().toClass()) + ".class, \"" + name + "\")";
            case SPRING -> "add @Qualifier(\"" + name + "\")";
            case DECLARED, IMPLICIT -> "write @Inject(name = \"" + name + "\")";
        };
        return new Finding(
                Code.AMBIGUOUS_SERVICE,
                Severity.ERROR,
                point.site().location(),
                rivals.size() + " services match " + wanted + ".",
                rivals.stream().map(rival -> "Candidate: " + describe(rival)).toList(),
                choose + ", mark exactly one of them @Primary, or take them all as List<" + wanted + ">.");
    }

    private static Finding notVisible(InjectionPoint point, Candidate candidate, Demands demands) {
        Set<String> packages = new LinkedHashSet<>(
                Objects.requireNonNull(candidate.service()).exposure().visibleTo());
        String cause = Names.simple(candidate.type()) + " is visible only to " + String.join(", ", packages) + ".";
        packages.addAll(demands.packagesOf(candidate.name()));
        packages.add(Objects.requireNonNull(point.site().declaringClass()).getPackageName());
        return Finding.error(
                Code.NOT_VISIBLE,
                point.site().location(),
                cause,
                "write visibleTo = {\"" + String.join("\", \"", packages) + "\"} on " + Names.simple(candidate.type())
                        + ", or use a service that is meant for this package.");
    }

    /** A mock of one of a service's types takes the place of the whole service. */
    private Optional<Finding> narrowedByDouble(InjectionPoint point) {
        Class<?> wanted = point.wanted().toClass();
        return catalog.services().stream()
                .filter(service -> service.kind() == ServiceDefinition.Kind.REPLACED
                        && service.exposure().types().contains(wanted))
                .filter(service -> resolver.assignableTo(wanted).stream()
                        .noneMatch(other -> other.name().equals(service.name())))
                .findFirst()
                .map(service -> Finding.error(
                        Code.MISSING_SERVICE,
                        point.site().location(),
                        Names.simple(service.type()) + " is replaced by a test double that is no "
                                + Names.simple(wanted) + ".",
                        "declare the double as " + Names.simple(service.type())
                                + ", or write @MockitoBean(extraInterfaces = " + Names.simple(wanted) + ".class)."));
    }

    private List<Miss> missesOf(InjectionPoint point) {
        Class<?> wanted = point.wanted().toClass();
        Set<String> beanClasses = resolver.assignableTo(wanted).stream()
                .map(other -> other.type().getName())
                .collect(Collectors.toSet());
        return nearMisses.of(wanted, point.site().declaringClass()).stream()
                .filter(miss -> !beanClasses.contains(miss.className()))
                .toList();
    }

    private Finding missing(InjectionPoint point, Demands demands) {
        Class<?> wanted = point.wanted().toClass();
        List<Candidate> others = resolver.assignableTo(wanted);
        List<Miss> misses = missesOf(point);
        List<String> details = new ArrayList<>();
        others.forEach(other ->
                details.add("Near miss: " + describe(other) + " has another name, qualifier or type argument."));
        misses.forEach(miss -> details.add("Near miss: " + miss.className()
                + switch (miss.reason()) {
                    case NOT_ANNOTATED -> " fits, but has no @Service.";
                    case SWITCHED_OFF -> " fits, but " + miss.condition() + " switched it off.";
                    case NOT_SCANNED -> " fits, but no scan or import has added it to this context.";
                }));
        String fix = others.isEmpty()
                ? provide(wanted, misses, demands)
                : "ask for one that exists, such as the name \"" + others.get(0).name() + "\"";
        String optional = switch (point.site().origin()) {
            case LOOKUP -> "call find(...)";
            case SPRING -> "inject an Optional";
            case DECLARED, IMPLICIT -> "write @Inject(required = false)";
        };
        String named = point.name() == null ? "" : " named \"" + point.name() + "\"";
        return new Finding(
                Code.MISSING_SERVICE,
                Severity.ERROR,
                point.site().location(),
                "No service" + named + " is exposed as " + point.wanted() + ".",
                details,
                fix + (isOfTransientsConstructor(point) ? "; or, if its caller supplies it, mark it @Assisted" : "")
                        + Wording.OR_IF_OPTIONAL + optional + ".");
    }

    private boolean isOfTransientsConstructor(InjectionPoint point) {
        DependencyDescriptor descriptor = point.site().descriptor();
        return descriptor != null
                && descriptor.getMember() instanceof Constructor<?> constructor
                && Stream.concat(catalog.services().stream(), catalog.forms().opens().stream())
                        .anyMatch(each -> each.type() == constructor.getDeclaringClass()
                                && each.lifetime() == Lifetime.TRANSIENT);
    }

    private static String provide(Class<?> wanted, List<Miss> misses, Demands demands) {
        if (misses.isEmpty()) {
            return Hierarchy.isPlatform(wanted)
                    ? "define a @Bean of type " + Names.simple(wanted)
                    : "put @Service(types = " + Names.simple(wanted) + ".class) on a class that provides it";
        }
        Miss miss = misses.get(0);
        String name = miss.className().replaceAll(".*[.$]", "");
        return switch (miss.reason()) {
            case NOT_ANNOTATED -> {
                List<Class<?>> types = demands.typesOf(miss.className(), wanted);
                boolean onlyItself = types.size() == 1 && miss.className().equals(wanted.getName());
                String listing = "(types = "
                        + TypesFix.literals(types.stream().map(Names::simple).toList()) + ")";
                yield "put @Service" + (onlyItself ? "" : listing) + " on " + name;
            }
            case SWITCHED_OFF -> "meet the " + miss.condition() + " of " + name;
            case NOT_SCANNED ->
                "add @Import(" + name + ".class) or @ServiceScan(basePackageClasses = " + name + ".class)";
        };
    }

    private static String describe(Candidate candidate) {
        return ClassUtils.getUserClass(candidate.type()).getName() + " (name \"" + candidate.name() + "\")";
    }
}
