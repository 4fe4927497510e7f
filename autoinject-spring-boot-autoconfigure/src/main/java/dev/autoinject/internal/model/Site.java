package dev.autoinject.internal.model;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;

/**
 * Where a service is asked for.
 *
 * @param descriptor the field or parameter as Spring describes it, or {@code null} for a look-up
 * @param origin who asks, and so which rules apply
 */
public record Site(@Nullable DependencyDescriptor descriptor, Origin origin) {
    /** A call of the {@code Injector}. */
    public static final Site LOOKUP = new Site(null, Origin.LOOKUP);

    private static final ParameterNameDiscoverer PARAMETER_NAMES = new DefaultParameterNameDiscoverer();

    /** Who asks for a service. */
    public enum Origin {
        /** An {@code @Inject} member, or a constructor that the library calls. */
        DECLARED,
        /** A field covered by {@code @InjectAll}. */
        IMPLICIT,
        /** A point that Spring resolves itself, such as an {@code @Autowired} field. */
        SPRING,
        /** A call of the {@code Injector}. */
        LOOKUP
    }

    /** Returns the site of a field, as a member of a class that may inherit it. */
    public static Site of(Field field, Class<?> owner, Origin origin) {
        DependencyDescriptor descriptor = new DependencyDescriptor(field, true);
        descriptor.setContainingClass(owner);
        return new Site(descriptor, origin);
    }

    public static Site of(Executable executable, int index, Class<?> owner, Origin origin) {
        MethodParameter parameter =
                MethodParameter.forExecutable(executable, index).withContainingClass(owner);
        parameter.initParameterNameDiscovery(PARAMETER_NAMES);
        return new Site(new DependencyDescriptor(parameter, true), origin);
    }

    /** Returns the site of a factory method's result. */
    static Site ofResult(Method method) {
        return new Site(new DependencyDescriptor(new MethodParameter(method, -1), true), Origin.LOOKUP);
    }

    Type writtenType() {
        MethodParameter parameter = Objects.requireNonNull(descriptor).getMethodParameter();
        return parameter != null
                ? parameter.getGenericParameterType()
                : ((Field) descriptor.getMember()).getGenericType();
    }

    public @Nullable Class<?> declaringClass() {
        return descriptor == null ? null : descriptor.getMember().getDeclaringClass();
    }

    /** Returns the field's or parameter's name, which breaks ties between candidates. */
    public @Nullable String name() {
        return descriptor == null ? null : descriptor.getDependencyName();
    }

    /** Returns the class and member as reports name them. */
    public String location() {
        if (descriptor == null) {
            return "Injector";
        }
        MethodParameter parameter = descriptor.getMethodParameter();
        if (parameter == null || parameter.getParameterIndex() < 0) {
            return Names.of(descriptor.getMember());
        }
        String name = name();
        return Names.of(descriptor.getMember()) + ", parameter " + (parameter.getParameterIndex() + 1)
                + (name == null ? "" : " (" + name + ")");
    }
}
