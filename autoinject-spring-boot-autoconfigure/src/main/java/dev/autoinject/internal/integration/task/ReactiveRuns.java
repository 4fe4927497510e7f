package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.async.Coroutines;
import dev.autoinject.internal.async.Publishers;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.SpringInternals;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import org.springframework.core.KotlinDetector;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.config.Task;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;
import org.springframework.util.ClassUtils;

/**
 * Makes each subscription to a reactive or suspending {@code @Scheduled} method a run with its own scope. Spring's task
 * only subscribes, and shows nobody when the subscription ends, so its publisher is replaced.
 */
final class ReactiveRuns {
    private static final String SUPPORT =
            "org.springframework.scheduling.annotation.ScheduledAnnotationReactiveSupport";
    private static final String SUBSCRIBING = SUPPORT + "$SubscribingRunnable";

    private ReactiveRuns() {}

    /** Changes a task if it is a reactive one. */
    static void giveScopesTo(Runnable task, Gateway gateway) {
        ClassLoader loader = Task.class.getClassLoader();
        if (!ClassUtils.isPresent("reactor.core.publisher.Flux", loader)) {
            return;
        }
        if (!ClassUtils.isPresent(SUBSCRIBING, loader)) {
            throw SpringInternals.changed("the class " + SUBSCRIBING);
        }
        if (task.getClass().getName().equals(SUBSCRIBING)) {
            Subscriptions.replacePublisher(task, gateway);
        }
    }

    /** Apart, so that it is loaded only where Reactor is. */
    private static final class Subscriptions {
        static void replacePublisher(Runnable task, Gateway gateway) {
            Publisher<?> original = SpringInternals.field(task, "publisher", Publisher.class);
            if (!(SpringInternals.field(task, "contextSupplier", Supplier.class).get()
                    instanceof ScheduledTaskObservationContext context)) {
                throw SpringInternals.changed("the context of a reactive @Scheduled task");
            }
            Method method = context.getMethod();
            // A coroutine's context cannot be changed from outside, so the function is started anew.
            Object bean = KotlinDetector.isSuspendingFunction(method) ? beanOf(task, gateway) : null;
            SpringInternals.setField(
                    task,
                    "publisher",
                    Publishers.inFreshScopes(
                            gateway.scopes(),
                            scope -> bean == null ? original : Coroutines.start(scope, method, bean)));
        }

        /** The post-processor files a bean's subscriptions under the bean, and the task has the same list. */
        @SuppressWarnings("ReferenceEquality")
        private static Object beanOf(Runnable task, Gateway gateway) {
            Object subscriptions = SpringInternals.field(task, "subscriptionTrackerRegistry", List.class);
            for (Object processor : gateway.beanFactory()
                    .getBeansOfType(ScheduledAnnotationBeanPostProcessor.class, false, false)
                    .values()) {
                Map<?, ?> byBean = SpringInternals.field(processor, "reactiveSubscriptions", Map.class);
                for (Map.Entry<?, ?> entry : byBean.entrySet()) {
                    if (entry.getValue() == subscriptions) {
                        return entry.getKey();
                    }
                }
            }
            throw SpringInternals.changed("how the subscriptions of " + task + " are filed");
        }
    }
}
