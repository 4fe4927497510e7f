package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.request.OpenContexts;
import dev.autoinject.internal.scope.ScopeManager;
import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a stream holds in place of a proxy. It names the service and has none of an instance's state.
 *
 * @param name the service's name
 * @param type the name of its class
 * @param askedAs the type that names it as its default implementation, if it is not a bean
 * @param context tells the context that wrote it from others in the same JVM
 */
public record SerializedProxy(
        String name, String type, @Nullable Class<?> askedAs, int context) implements Serializable {
    /** Implemented by the injector, through which a proxy that is read finds its context. */
    public interface Source {
        /** Returns the context's proxy of the service, or {@code null} if it has no such service. */
        @Nullable
        Object proxyFor(SerializedProxy written);
    }

    static SerializedProxy of(ScopeProxyFactory.Target target) {
        ServiceDefinition service = target.definition();
        List<Class<?>> types = service.exposure().types();
        return new SerializedProxy(
                service.name(),
                service.type().getName(),
                service.kind().isBean() || types.isEmpty() ? null : types.get(0),
                System.identityHashCode(target.scopes()));
    }

    /** Returns whether it stands for this service. */
    public boolean isOf(@Nullable ServiceDefinition service) {
        return service != null
                && service.name().equals(name)
                && service.type().getName().equals(type);
    }

    /** After a restart, or on another node, the context that wrote it is not there, and any with the service will do. */
    private Object readResolve() throws ObjectStreamException {
        return OpenContexts.likeliestFirst().stream()
                .sorted(Comparator.comparing((ScopeManager scopes) -> System.identityHashCode(scopes) != context))
                .map(scopes -> ((Source) scopes.injector()).proxyFor(this))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new InvalidObjectException("Cannot restore the proxy of " + type
                        + ": no open application context has a service of that class named '" + name
                        + "'. Read the object while its application runs, or discard it if the service is gone."));
    }
}
