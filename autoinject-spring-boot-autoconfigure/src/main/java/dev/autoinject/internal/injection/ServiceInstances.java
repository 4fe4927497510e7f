package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.scope.Owner;
import org.jspecify.annotations.Nullable;

/** Gives the instances of services. It is all that this package knows of lifetimes. */
public interface ServiceInstances {
    /** Returns what a point, or a look-up, gets of a service that is not one of Spring's singletons. */
    Object instanceOf(ServiceDefinition service, InjectionPoint point, ServiceRequest request);

    /** Returns whether a request gets a scoped service's instance, rather than something that follows the current scope. */
    boolean getsInstance(ServiceDefinition service, ServiceRequest request);

    boolean takesArguments(ServiceDefinition service);

    /** Makes a transient with arguments for its assisted parameters, in their order, and throws unless they fit. */
    Object create(ServiceDefinition service, ServiceRequest request, @Nullable Object[] arguments);

    /** Returns the owner of what is made for something that lasts until shutdown. */
    Owner lastingOwner(String name);
}
