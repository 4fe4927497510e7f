package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.InjectionPoint;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.ReflectionUtils;

/** An injection point's wanted type, in the form that Spring's candidate resolvers take. */
@SuppressWarnings({"serial", "UnusedVariable"})
public class PointDescriptor extends DependencyDescriptor {
    /** Spring needs a member even for a look-up. */
    private static final @Nullable Object LOOKUP = null;

    private static final DependencyDescriptor NO_MEMBER = new DependencyDescriptor(
            Objects.requireNonNull(ReflectionUtils.findField(PointDescriptor.class, "LOOKUP")), true);

    private final InjectionPoint point;
    private final ResolvableType wanted;
    private final boolean lenient;

    /** Describes a point that wants this type. */
    public PointDescriptor(InjectionPoint point, ResolvableType wanted) {
        this(point, wanted, false);
    }

    private PointDescriptor(InjectionPoint point, ResolvableType wanted, boolean lenient) {
        super(Objects.requireNonNullElse(point.site().descriptor(), NO_MEMBER));
        this.point = point;
        this.wanted = wanted;
        this.lenient = lenient;
    }

    @Override
    public ResolvableType getResolvableType() {
        return wanted;
    }

    @Override
    public TypeDescriptor getTypeDescriptor() {
        return new TypeDescriptor(wanted, null, getAnnotations());
    }

    @Override
    public Class<?> getDependencyType() {
        return wanted.toClass();
    }

    @Override
    public @Nullable String getDependencyName() {
        return point.site().name();
    }

    @Override
    public boolean isRequired() {
        return point.required();
    }

    @Override
    public boolean fallbackMatchAllowed() {
        return lenient;
    }

    @Override
    public DependencyDescriptor forFallbackMatch() {
        return new PointDescriptor(point, wanted, true);
    }
}
