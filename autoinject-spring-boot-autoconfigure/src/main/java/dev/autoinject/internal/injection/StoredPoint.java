package dev.autoinject.internal.injection;

import dev.autoinject.Injector;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.reflect.Executable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;

/**
 * What a stream holds in place of the injection point inside a provider or a lazy proxy. Stored sessions hold this
 * record and {@link Member}, so their names and components must stay.
 *
 * @param context the injector, which finds its context again when it is read
 * @param member the field or parameter
 * @param type the type that is asked for, which is the member's or one inside it
 * @param name the name that is asked for
 */
public record StoredPoint(
        Injector context,
        Member member,
        String type,
        @Nullable String name) implements Serializable {

    /** Implemented by the injector, through which a point that is read finds its context. */
    public interface Source {
        DeferredPoints deferred();
    }

    /** A parameter's descriptor forgets which class inherited it, so {@code owner} says. */
    record Member(DependencyDescriptor descriptor, @Nullable Class<?> owner, Site.Origin origin)
            implements Serializable {
        InjectionPoint read() {
            if (owner == null) {
                return InjectionPoint.read(new Site(descriptor, origin), null);
            }
            return InjectedMember.of((Executable) descriptor.getMember(), owner, origin)
                    .points()
                    .get(Objects.requireNonNull(descriptor.getMethodParameter()).getParameterIndex());
        }
    }

    static StoredPoint of(InjectionPoint point, Injector context) throws NotSerializableException {
        DependencyDescriptor descriptor = point.site().descriptor();
        if (descriptor == null || point.site().origin() == Site.Origin.LOOKUP) {
            throw new NotSerializableException(
                    "A provider of " + point.type()
                            + " that was looked up cannot be serialised. Fix: inject it into a field or parameter, or keep the Injector instead.");
        }
        MethodParameter parameter = descriptor.getMethodParameter();
        return new StoredPoint(
                context,
                new Member(
                        descriptor,
                        parameter == null ? null : parameter.getContainingClass(),
                        point.site().origin()),
                point.type().toString(),
                point.name());
    }

    DeferredPoints deferred() {
        return ((Source) context).deferred();
    }

    InjectionPoint restore() throws InvalidObjectException {
        InjectionPoint whole = deferred().pointOf(member);
        InjectionPoint keyed = name == null ? null : whole.core().providerOf(name);
        InjectionPoint point = keyed != null && !Objects.equals(name, whole.name()) ? keyed : whole;
        while (!point.equals(point.core())) {
            point = point.inner();
            if (point.type().toString().equals(type)) {
                return point;
            }
        }
        throw new InvalidObjectException("Cannot restore " + whole.site().location() + ": it no longer asks for " + type
                + ". Discard the object, which was written by another version of the class.");
    }
}
