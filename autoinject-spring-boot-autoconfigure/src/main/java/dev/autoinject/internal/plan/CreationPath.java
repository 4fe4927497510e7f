package dev.autoinject.internal.plan;

import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.ServiceRequest;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** A way to get from a service's class to an initialised instance: Spring's pipeline, or a {@link Plan}. */
public interface CreationPath {
    /** Returns the instance with its advice. {@code request} is for its dependencies, and has been noted on the thread. */
    Object create(PendingInstance pending, ServiceRequest request);

    /** Returns the post-processors that may want to see an instance destroyed. */
    List<BeanPostProcessor> destroyers();
}
