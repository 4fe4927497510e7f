package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.Coroutines;
import dev.autoinject.internal.async.Publishers;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.reliance.Members;
import dev.autoinject.internal.reliance.Reliance;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/**
 * Makes each subscription to a reactive or suspending {@code @Scheduled} method a run with its own scope. Spring's task
 * only subscribes, and shows nobody when the subscription ends, so its publisher is replaced.
 */
final class ReactiveRuns {

    private ReactiveRuns() {}

    /** Returns whether Spring subscribes to a scheduled method's result. */
    static boolean isReactive(Method method) {
        return KotlinDetector.isSuspendingFunction(method)
                || (!FutureRuns.returnsFuture(method)
                        && ReactiveAdapterRegistry.getSharedInstance().getAdapter(method.getReturnType()) != null);
    }

    /** Changes a task if it is a reactive one. */
    static void giveScopesTo(Runnable task, Gateway gateway) {
        if (Reliance.SCHEDULED_PUBLISHERS.require().isOfListedClass(task)) {
            Subscriptions.replacePublisher(task, gateway);
        }
    }

    /** Apart, so that it is loaded only where Reactor is. */
    private static final class Subscriptions {
        static void replacePublisher(Runnable task, Gateway gateway) {
            Members members = Reliance.SCHEDULED_PUBLISHERS.require();
            Publisher<?> original = members.read(task, "publisher", Publisher.class);
            if (!(members.read(task, "contextSupplier", Supplier.class).get()
                    instanceof ScheduledTaskObservationContext context)) {
                throw Reliance.SCHEDULED_PUBLISHERS.broken("the context of a reactive @Scheduled task");
            }
            Method method = context.getMethod();
            // A coroutine's context cannot be changed from outside, so the function is started anew.
            Object bean = KotlinDetector.isSuspendingFunction(method) ? beanOf(task, gateway) : null;
            members.write(
                    task,
                    "publisher",
                    Publishers.inFreshScopes(
                            gateway.scopes(),
                            scope -> bean == null ? original : Coroutines.start(scope, method, bean)));
        }

        /** The post-processor files a bean's subscriptions under the bean, and the task has the same list. */
        @SuppressWarnings("ReferenceEquality")
        private static Object beanOf(Runnable task, Gateway gateway) {
            Members members = Reliance.SCHEDULED_COROUTINES.require();
            Object subscriptions = members.read(task, "subscriptionTrackerRegistry", List.class);
            for (Object processor : gateway.beanFactory()
                    .getBeansOfType(ScheduledAnnotationBeanPostProcessor.class, false, false)
                    .values()) {
                Map<?, ?> byBean = members.read(processor, "reactiveSubscriptions", Map.class);
                for (Map.Entry<?, ?> entry : byBean.entrySet()) {
                    if (entry.getValue() == subscriptions) {
                        return entry.getKey();
                    }
                }
            }
            throw Reliance.SCHEDULED_COROUTINES.broken("how the subscriptions of " + task + " are filed");
        }
    }
}
