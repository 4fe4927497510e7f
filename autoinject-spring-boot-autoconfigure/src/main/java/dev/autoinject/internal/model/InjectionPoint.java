package dev.autoinject.internal.model;

import dev.autoinject.Assisted;
import dev.autoinject.Broadcast;
import dev.autoinject.Inject;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.ResolvableType;

/**
 * One request for a service. A wrapper such as {@code Optional<List<T>>} holds the request for what it wraps, down to
 * the {@link #core()}. Points are compared by identity, as each is read once.
 */
public final class InjectionPoint {
    private final Site site;
    private final Wishes wishes;
    private final ResolvableType type;
    private final Shape shape;
    private final boolean required;
    private final boolean wrapped;
    private final @Nullable InjectionPoint inner;
    private volatile @Nullable InjectionPoint list;
    private final @Nullable Map<String, InjectionPoint> providers;
    /** {@code void} for none, and {@code null} until it is first asked for. */
    private @Nullable Class<?> valueType;

    private boolean allOfAnother;
    private boolean assisted;
    private @Nullable Object constant;

    /** What the annotation adds to the member's type. */
    private record Wishes(
            @Nullable Class<?> type,
            @Nullable String name,
            @Nullable Class<?> fallback,
            boolean broadcast) {
        static final Wishes NONE = new Wishes(null, null, null, false);

        boolean areForAWholeMap() {
            return fallback != null || (type != null && Map.class.isAssignableFrom(type));
        }
    }

    private InjectionPoint(
            Site site, Wishes wishes, ResolvableType type, @Nullable Shape forced, boolean required, boolean wrapped) {
        Shape natural = Shape.of(type);
        this.site = site;
        this.wishes = wishes;
        this.type = type;
        this.required = required;
        this.wrapped = wrapped;
        if (forced != null) {
            this.shape = forced;
        } else if (natural == Shape.KEYED_MAP && (site.origin() == Site.Origin.SPRING || wishes.areForAWholeMap())) {
            this.shape = Shape.SINGLE;
        } else {
            this.shape = natural == Shape.SINGLE && wishes.broadcast() ? Shape.BROADCAST : natural;
        }
        boolean wraps = shape == Shape.OPTIONAL || shape.isDeferred();
        boolean tolerant = shape == Shape.OPTIONAL || type.toClass() == ObjectProvider.class;
        this.inner =
                wraps ? new InjectionPoint(site, wishes, shape.content(type), null, required && !tolerant, true) : null;
        this.providers =
                shape == Shape.KEYED_MAP && Shape.of(type.getGeneric(1)).isDeferred()
                        ? new ConcurrentHashMap<>()
                        : null;
    }

    /** Reads a field or parameter. A parameter's annotation overrides {@code enclosing}, its method's. */
    public static InjectionPoint read(Site site, @Nullable Inject enclosing) {
        DependencyDescriptor descriptor = Objects.requireNonNull(site.descriptor());
        Inject own = descriptor.getAnnotation(Inject.class);
        Inject inject = own != null ? own : enclosing;
        boolean broadcast = find(descriptor, Broadcast.class) != null;
        Wishes wishes = inject == null
                ? new Wishes(null, null, null, broadcast)
                : new Wishes(
                        given(inject.type()),
                        inject.name().isEmpty() ? null : inject.name(),
                        given(inject.fallback()),
                        broadcast);
        ResolvableType type = descriptor.getResolvableType();
        Shape natural = Shape.of(type);
        Lazy lazy = find(descriptor, Lazy.class);
        boolean lazyProxy = lazy != null && lazy.value() && natural != Shape.OPTIONAL && !natural.isDeferred();
        boolean required = site.origin() != Site.Origin.IMPLICIT
                && descriptor.isRequired()
                && (inject != null ? inject.required() : isRequiredBySpring(descriptor));
        InjectionPoint point = new InjectionPoint(site, wishes, type, lazyProxy ? Shape.LAZY : null, required, false);
        if (descriptor.getMember() instanceof Constructor && descriptor.getAnnotation(Assisted.class) != null) {
            return point.asAssisted();
        }
        return point.isFixedBySubclass() ? point.asConstant(type.getGeneric(0).toClass()) : point;
    }

    /** Returns whether it is an inherited {@code Class<T>} whose variable the subclass has given a type. */
    private boolean isFixedBySubclass() {
        return type.toClass() == Class.class
                && site.origin() == Site.Origin.DECLARED
                && wishes.equals(Wishes.NONE)
                && !SpringAnnotations.qualifiesOrSupplies(
                        Objects.requireNonNull(site.descriptor()).getAnnotations())
                && Types.partsOf(site.writtenType()).stream().anyMatch(TypeVariable.class::isInstance)
                && Types.within(Types.of(type)).noneMatch(TypeVariable.class::isInstance);
    }

    /** Returns the point that stands for a call of the injector. */
    public static InjectionPoint lookup(ResolvableType type, @Nullable String name, boolean required) {
        return new InjectionPoint(
                Site.LOOKUP,
                name == null ? Wishes.NONE : new Wishes(null, name, null, false),
                type,
                null,
                required,
                false);
    }

    private static boolean isRequiredBySpring(DependencyDescriptor descriptor) {
        Autowired autowired = find(descriptor, Autowired.class);
        return autowired == null || autowired.required();
    }

    /** As in Spring, a setter's or constructor's annotation holds for its parameters, and a factory method's does not. */
    private static <A extends Annotation> @Nullable A find(DependencyDescriptor descriptor, Class<A> kind) {
        A found = find(descriptor.getAnnotations(), kind);
        if (found == null
                && descriptor.getMember() instanceof Executable executable
                && !(executable instanceof Method method && method.getReturnType() != void.class)) {
            return find(executable.getAnnotations(), kind);
        }
        return found;
    }

    private static <A extends Annotation> @Nullable A find(Annotation[] annotations, Class<A> kind) {
        for (Annotation annotation : annotations) {
            A found = kind.isInstance(annotation)
                    ? kind.cast(annotation)
                    : annotation.annotationType().getAnnotation(kind);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private static @Nullable Class<?> given(Class<?> attribute) {
        return attribute == void.class ? null : attribute;
    }

    /** Returns the point that takes every match of this point's type. */
    public InjectionPoint asList() {
        // Kept, since answers are cached by point.
        InjectionPoint known = list;
        if (known == null) {
            known = new InjectionPoint(
                    site, wishes, ResolvableType.forClassWithGenerics(List.class, type), Shape.LIST, false, true);
            known.allOfAnother = true;
            list = known;
        }
        return known;
    }

    /** Returns whether {@link #asList()} made it, so that no bean can be its whole value. */
    public boolean isAllOfAnother() {
        return allOfAnother;
    }

    /** Returns this parameter as one that the caller supplies. */
    InjectionPoint asAssisted() {
        InjectionPoint point = new InjectionPoint(site, Wishes.NONE, type, Shape.SINGLE, required, false);
        point.assisted = true;
        return point;
    }

    /** Returns this point with a fixed value. */
    InjectionPoint asConstant(Object value) {
        InjectionPoint point = new InjectionPoint(site, Wishes.NONE, type, Shape.SINGLE, true, false);
        point.constant = value;
        return point;
    }

    /** Returns this point as it is once its type variables are known. */
    InjectionPoint withType(ResolvableType closed) {
        InjectionPoint point =
                new InjectionPoint(site, wishes, closed, shape == Shape.LAZY ? shape : null, required, false);
        return assisted ? point.asAssisted() : point;
    }

    /** Returns what a method of a factory returns. */
    static InjectionPoint ofResult(Method method, ResolvableType type) {
        return new InjectionPoint(Site.ofResult(method), Wishes.NONE, type, Shape.SINGLE, true, false);
    }

    /** Returns the point that takes one bean as this point's whole value, such as a bean that is itself a map. */
    public InjectionPoint asWhole() {
        return new InjectionPoint(
                site, new Wishes(null, wishes.name(), null, false), type, Shape.SINGLE, false, wrapped);
    }

    /** Returns the point of one bean's provider in a keyed map, or {@code null} if the map holds instances. */
    public @Nullable InjectionPoint providerOf(String bean) {
        return providers == null
                ? null
                : providers.computeIfAbsent(
                        bean,
                        name -> new InjectionPoint(
                                site,
                                new Wishes(wishes.type(), name, null, false),
                                type.getGeneric(1),
                                null,
                                true,
                                true));
    }

    /** Returns whether the consumer can pass arguments to the services, which takes an {@code ObjectProvider}. */
    public boolean canPassArguments() {
        if (inner == null) {
            return providers != null && type.getGeneric(1).toClass() == ObjectProvider.class;
        }
        return inner.canPassArguments() || (type.toClass() == ObjectProvider.class && inner.shape == Shape.SINGLE);
    }

    /** Returns whether the caller supplies the value. A constructor's assisted points take the arguments in order. */
    public boolean isAssisted() {
        return assisted;
    }

    /** Returns its value if that is fixed, as a closed form's {@code Class<T>} is. */
    public @Nullable Object constant() {
        return constant;
    }

    public Site site() {
        return site;
    }

    public ResolvableType type() {
        return type;
    }

    public Shape shape() {
        return shape;
    }

    public boolean required() {
        return required;
    }

    /** Returns whether this point sits inside a wrapper, as {@code Cart} does in {@code Optional<Cart>}. */
    public boolean isWrapped() {
        return wrapped;
    }

    /** Returns the point inside the outermost wrapper: {@code List<Cart>} for {@code Optional<List<Cart>>}. */
    public InjectionPoint inner() {
        return Objects.requireNonNull(inner);
    }

    /** Returns the point inside all wrappers, which is single or plural. */
    public InjectionPoint core() {
        return inner == null ? this : inner.core();
    }

    /** Returns whether any wrapper puts resolution off until after injection. */
    public boolean isDeferred() {
        return shape.isDeferred() || providers != null || (inner != null && inner.isDeferred());
    }

    /** Returns the type that each service must have in order to be assigned. */
    public ResolvableType element() {
        return inner == null ? shape.content(type) : inner.element();
    }

    /** Returns the type that a service must be exposed as. */
    public ResolvableType wanted() {
        Class<?> other = wishes.type();
        if (other == null) {
            return element();
        }
        // Seen through the member's type, a generic supertype keeps its arguments.
        return other.isAssignableFrom(element().toClass()) ? element().as(other) : ResolvableType.forRawClass(other);
    }

    /**
     * Returns the scope value type that this point takes, if it takes one. A point that names or qualifies a bean of such a
     * type, or that takes every match, is an ordinary one.
     */
    public @Nullable Class<?> valueType() {
        Class<?> known = valueType;
        if (known == null) {
            Class<?> type = core().shape == Shape.SINGLE ? ScopeValueTypes.of(wanted().toClass()) : null;
            DependencyDescriptor descriptor = site.descriptor();
            boolean named = type != null
                    && (name() != null
                            || (descriptor != null
                                    && SpringAnnotations.qualifiesOrSupplies(descriptor.getAnnotations())));
            known = type == null || named ? void.class : type;
            valueType = known;
        }
        return known == void.class ? null : known;
    }

    public @Nullable String name() {
        return wishes.name();
    }

    /** Returns the class to create when nothing matches. */
    public @Nullable Class<?> fallback() {
        return wishes.fallback();
    }
}
