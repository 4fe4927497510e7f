package dev.autoinject.internal.spring;

import dev.autoinject.internal.injection.PointResolver;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ScopeValueTypes;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.PointDescriptor;
import java.lang.reflect.Field;
import java.lang.reflect.TypeVariable;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/**
 * Gives scope values to the points that Spring resolves. Spring builds an {@code Optional} or a provider itself, and asks
 * only about its content, so those arrive through other hooks than a plain point does.
 */
public final class SpringValuePoints {
    private final RequestInference inference;
    private final PointResolver points;
    private final Function<DependencyDescriptor, InjectionPoint> reader;

    SpringValuePoints(
            RequestInference inference, PointResolver points, Function<DependencyDescriptor, InjectionPoint> reader) {
        this.inference = inference;
        this.points = points;
        this.reader = reader;
    }

    /** Returns whether Spring is asking for a scope value. No bean may then stand in for one that is missing. */
    static boolean takesValue(DependencyDescriptor descriptor) {
        if (descriptor instanceof PointDescriptor || ScopeValueTypes.of(descriptor.getDependencyType()) == null) {
            return false;
        }
        ResolvableType declared = declaredTypeOf(descriptor);
        return (declared.getType() instanceof TypeVariable || ScopeValueTypes.wantedBy(declared) != null)
                && !SpringAnnotations.qualifiesOrSupplies(descriptor.getAnnotations());
    }

    /** Returns the value for a member of the value's own type. */
    @Nullable
    Object forMember(DependencyDescriptor descriptor, @Nullable String beanName) {
        return points.resolve(reader.apply(descriptor), inference.ofSpringsPoint(descriptor, beanName));
    }

    /** Returns the content of an {@code Optional} or a provider, or {@code null} if there is none or the member is neither. */
    @Nullable
    Object forContent(DependencyDescriptor descriptor) {
        Class<?> declared = declaredTypeOf(descriptor).toClass();
        Class<?> wanted = descriptor.getDependencyType();
        if (declared.isAssignableFrom(wanted)) {
            return null;
        }
        if (declared == Optional.class
                && declaredTypeOf(descriptor).getGeneric(0).toClass().isAssignableFrom(wanted)) {
            return points.resolve(reader.apply(descriptor), inference.ofSpringsOptional(descriptor));
        }
        Object value = points.values().current(Objects.requireNonNull(ScopeValueTypes.of(wanted)));
        return wanted.isInstance(value) ? value : null;
    }

    /** Returns what to throw in place of Spring's "no such bean". */
    RuntimeException missing(DependencyDescriptor descriptor) {
        return points.values()
                .missing(descriptor.getDependencyType(), new Site(descriptor, Site.Origin.SPRING).location());
    }

    /** The descriptor of a wrapper's content is nested, so the member's whole type has to be read anew. */
    private static ResolvableType declaredTypeOf(DependencyDescriptor descriptor) {
        Field field = descriptor.getField();
        if (field != null) {
            return ResolvableType.forField(field);
        }
        MethodParameter parameter = Objects.requireNonNull(descriptor.getMethodParameter());
        return ResolvableType.forType(parameter.getGenericParameterType());
    }
}
