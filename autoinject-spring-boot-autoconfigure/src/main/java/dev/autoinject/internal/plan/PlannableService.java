package dev.autoinject.internal.plan;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.request.ServiceRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** A service as planning sees it, with the plan that it has so far. */
public abstract class PlannableService {
    volatile @Nullable Plan plan;
    volatile PlanCache.@Nullable Trial trial;

    public abstract ServiceDefinition definition();

    /** Returns the merged definition that Spring's pipeline creates it by. */
    public abstract @Nullable RootBeanDefinition beanDefinition();

    /** Returns whether it belongs to the context of these plans. */
    public abstract boolean isPlannedBy(PlanCache plans);

    public abstract boolean isDecorated();

    /** Returns whether its class has methods that dispose it. */
    public abstract boolean hasDisposalMethods();

    /** Returns what a point gets of it, if it is scoped. */
    public abstract Object scopedFor(InjectionPoint point, ServiceRequest request);

    public abstract Object create(ServiceRequest request);
}
