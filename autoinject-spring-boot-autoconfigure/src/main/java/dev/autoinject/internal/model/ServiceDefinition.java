package dev.autoinject.internal.model;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.internal.problem.Wording;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Something that the library creates or exposes.
 *
 * @param name its bean name, or a name of the same kind if Spring does not know it
 * @param type its class, as far as that is known before it is created
 * @param lifetime how its consumers get it. For a per-value singleton that is {@code SCOPED}: through a proxy, or from
 *     their scope
 * @param exposure as what, and to whom, it can be injected
 * @param kind where it comes from
 * @param variant what sets it apart from other services of its class
 * @param per the scope value type of a per-value singleton
 */
public record ServiceDefinition(
        String name,
        Class<?> type,
        Lifetime lifetime,
        Exposure exposure,
        Kind kind,
        Variant variant,
        @Nullable Class<?> per) {
    /** Creates a service that is no closed form, and whose caller supplies no parameter. */
    public ServiceDefinition(String name, Class<?> type, Lifetime lifetime, Exposure exposure, Kind kind) {
        this(name, type, lifetime, exposure, kind, Variant.NONE, null);
    }

    /**
     * What sets a service apart from others of its class.
     *
     * @param typeArguments those of a closed form
     * @param supplied the positions of the constructor parameters that a caller of {@code Injector.create} gives
     */
    public record Variant(List<Type> typeArguments, List<Integer> supplied) {
        static final Variant NONE = new Variant(List.of(), List.of());
    }

    /** Where a service comes from. */
    public enum Kind {
        /** A class marked {@code @Service}. */
        DECLARED,
        /** A module's class or factory. */
        BOUND,
        /** A module's value. */
        VALUE,
        /** A test's mock or replacement, which is never created by the container. */
        REPLACED,
        /** A service that a test spies on. */
        SPIED,
        /** A generic class that asks for its type arguments. Only its closed forms are created. */
        OPEN,
        /** The implementation that {@code @ImplementedBy} names. */
        DEFAULT,
        /** The class that an injection point falls back on. */
        FALLBACK,
        /** The class of an {@code @InjectInto} field, which is constructed only if the field is null. */
        PART,
        /** A layer round another service. */
        DECORATOR,
        /** An object made for the caller of {@code Injector.create}. */
        UNOWNED;

        /** Returns whether Spring has a bean definition for it. */
        public boolean isBean() {
            return this == DECLARED || this == BOUND || this == VALUE || isTestDouble();
        }

        /** Returns whether a test has taken its place. */
        public boolean isTestDouble() {
            return this == REPLACED || this == SPIED;
        }
    }

    /** Returns a transient that Spring has no definition of. */
    public static ServiceDefinition unregistered(Class<?> type, Kind kind) {
        return new ServiceDefinition(
                type.getName() + "#" + kind.name().toLowerCase(Locale.ROOT),
                type,
                Lifetime.TRANSIENT,
                Exposure.ofSelf(type),
                kind);
    }

    /** Returns the class's own {@code @Service}, which may be a meta-annotation. */
    public static MergedAnnotation<Service> annotationOf(Class<?> type) {
        return MergedAnnotations.from(type).get(Service.class);
    }

    /** Reads an annotated class, and reports what is wrong with the annotation. */
    public static ServiceDefinition read(
            String name, Class<?> type, MergedAnnotation<Service> service, Consumer<Finding> findings) {
        List<Class<?>> types = new ArrayList<>();
        for (Class<?> listed : service.getClassArray("types")) {
            if (!listed.isAssignableFrom(type)) {
                findings.accept(Wording.notImplemented(type.getName(), Names.simple(type), Names.simple(listed)));
            } else if (!types.contains(listed)) {
                types.add(listed);
            }
        }
        List<String> visibleTo = List.of(service.getStringArray("visibleTo"));
        checkPackages(type.getName(), visibleTo, findings);
        Exposure exposure =
                new Exposure(types.isEmpty() ? List.of(type) : List.copyOf(types), !types.isEmpty(), visibleTo);
        Lifetime lifetime = service.getEnum("lifetime", Lifetime.class);
        Class<?> valueType = ScopeValueTypes.of(type);
        if (valueType != null) {
            findings.accept(ValueWording.valueIsService(type.getName(), Names.simple(valueType)));
        }
        ServiceDefinition read = new ServiceDefinition(name, type, lifetime, exposure, Kind.DECLARED);
        Class<?> per = perIn(service);
        return per == null ? read : read.readPer(per, findings);
    }

    /** Returns the type that an annotation's {@code per} names, if it is present and names one. */
    public static @Nullable Class<?> perIn(MergedAnnotation<Service> annotation) {
        Class<?> per = annotation.isPresent() ? annotation.getClass("per") : void.class;
        return per == void.class ? null : per;
    }

    /** Where {@code per} is wrong and start-up goes on, no instance may be shared between values, so it becomes scoped. */
    private ServiceDefinition readPer(Class<?> named, Consumer<Finding> findings) {
        Class<?> valueType = ScopeValueTypes.of(named);
        if (lifetime != Lifetime.SINGLETON) {
            findings.accept(ValueWording.perWithLifetime(type.getName(), lifetime.name()));
            return this;
        }
        if (valueType != named) {
            findings.accept(ValueWording.perIsNoValue(
                    type.getName(), Names.simple(named), valueType == null ? null : Names.simple(valueType)));
        } else if (ScopeValueTypes.keepsObjectEquals(named)) {
            findings.accept(ValueWording.perWithoutEquals(type.getName(), Names.simple(named)));
        }
        return valueType == null
                ? new ServiceDefinition(name, type, Lifetime.SCOPED, exposure, kind)
                : withPer(valueType);
    }

    public ServiceDefinition withPer(Class<?> valueType) {
        return new ServiceDefinition(name, type, Lifetime.SCOPED, exposure, kind, variant, valueType);
    }

    /** Returns the lifetime as the application wrote it. */
    public Lifetime declaredLifetime() {
        return per == null ? lifetime : Lifetime.SINGLETON;
    }

    /** Returns the lifetime as a message names it. */
    public String describeLifetime() {
        return per == null ? lifetime.name() : "a SINGLETON per " + Names.simple(per);
    }

    /** Reports the entries of a {@code visibleTo} that are not package names. */
    public static void checkPackages(String location, List<String> packages, Consumer<Finding> findings) {
        for (String name : packages) {
            if (!name.matches("(\\p{javaJavaIdentifierPart}+\\.)*\\p{javaJavaIdentifierPart}+")) {
                findings.accept(Finding.invalid(
                        location,
                        "\"" + name + "\" in visibleTo is not a package name.",
                        "write a plain name such as \"com.example.billing\"; it covers its sub-packages."));
            }
        }
    }

    public ServiceDefinition asTestDouble(Kind doubleKind) {
        return new ServiceDefinition(name, type, Lifetime.SINGLETON, exposure, doubleKind);
    }

    public ServiceDefinition asOpen() {
        return new ServiceDefinition(name, type, lifetime, exposure, Kind.OPEN, variant, per);
    }

    /** Returns a closed form of this open service. */
    public ServiceDefinition closedWith(List<Type> arguments) {
        return new ServiceDefinition(
                name + Types.inBrackets(arguments),
                type,
                lifetime,
                exposure,
                Kind.DECLARED,
                new Variant(arguments, List.of()),
                per);
    }

    /** Returns this class as it is made for a caller who gives the constructor parameters at these positions. */
    public ServiceDefinition supplying(List<Integer> positions) {
        return new ServiceDefinition(
                name + positions, type, lifetime, exposure, kind, new Variant(List.of(), positions), per);
    }

    /** Returns whether it is a closed form of an open service. */
    public boolean isClosedForm() {
        return !variant.typeArguments().isEmpty();
    }

    /** Returns whether it is the closed form for exactly this type, which a raw type or a wildcard has none of. */
    public boolean isFormFor(ResolvableType wanted) {
        return Closing.of(type, wanted).arguments().equals(variant.typeArguments());
    }

    public ResolvableType genericType() {
        return isClosedForm()
                ? Types.toResolvable(Types.as(type, Types.bindingsOf(type, variant.typeArguments())))
                : ResolvableType.forClass(type);
    }

    public String label() {
        return Names.simple(type) + (isClosedForm() ? Names.simple(Types.inBrackets(variant.typeArguments())) : "");
    }

    /** Returns the interface that its {@code @Service} names as the factory, if any. */
    public @Nullable Class<?> factory() {
        return factoryIn(annotationOf(type));
    }

    /** Returns the factory that an annotation names, if it is present and names one. */
    public static @Nullable Class<?> factoryIn(MergedAnnotation<Service> annotation) {
        Class<?> factory = annotation.isPresent() ? annotation.getClass("factory") : void.class;
        return factory == void.class ? null : factory;
    }
}
