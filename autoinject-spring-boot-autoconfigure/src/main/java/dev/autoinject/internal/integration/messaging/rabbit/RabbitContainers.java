package dev.autoinject.internal.integration.messaging.rabbit;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import dev.autoinject.internal.integration.messaging.Listeners;
import dev.autoinject.internal.model.SpringInternals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.MethodRabbitListenerEndpoint;
import org.springframework.util.ErrorHandler;

/** Makes a RabbitMQ container's message or batch a delivery, from its advice chain to its error handler. */
record RabbitContainers(DeliveryTracker deliveries) implements Listeners.Library {
    @Override
    public Class<?> methodEndpoint() {
        return MethodRabbitListenerEndpoint.class;
    }

    @Override
    public void hookInto(Object created) {
        if (!(created instanceof AbstractMessageListenerContainer container)) {
            return;
        }
        ErrorHandler own = errorHandlerOf(container);
        ErrorHandler resuming = own == null ? null : deliveries.resuming(own);
        if (resuming != null) {
            container.setErrorHandler(resuming);
        }
        Predicate<Throwable> errorHandlerFollows = failure -> !(failure instanceof Error)
                && resuming != null
                && resuming.equals(errorHandlerOf(container))
                && container.isActive();

        List<Advice> chain = new ArrayList<>(List.of(SpringInternals.field(container, "adviceChain", Advice[].class)));
        if (!chain.isEmpty()) {
            // If the first advice retries, each attempt starts afresh. Behind other advice it must not: that advice may
            // have prepared services, and does not run again.
            chain.add(1, (MethodInterceptor) call -> {
                deliveries.attempt();
                return call.proceed();
            });
        }
        chain.add(0, (MethodInterceptor) call -> deliveries.runListener(call::proceed, errorHandlerFollows));
        container.setAdviceChain(chain.toArray(Advice[]::new));
    }

    private static @Nullable ErrorHandler errorHandlerOf(AbstractMessageListenerContainer container) {
        return SpringInternals.optionalField(container, "errorHandler", ErrorHandler.class);
    }
}
