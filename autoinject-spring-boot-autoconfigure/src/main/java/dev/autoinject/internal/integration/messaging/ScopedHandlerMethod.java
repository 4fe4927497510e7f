package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.async.ScopedCalls;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.proxy.ScopeProxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/** Calls a listener in the scope of its delivery. Under a container that began none, the call is the delivery. */
final class ScopedHandlerMethod extends InvocableHandlerMethod {
    private final InvocableHandlerMethod listener;
    private final DeliveryTracker deliveries;

    ScopedHandlerMethod(InvocableHandlerMethod listener, DeliveryTracker deliveries) {
        super(listener);
        this.listener = listener;
        this.deliveries = deliveries;
    }

    @Override
    public @Nullable Object invoke(Message<?> message, @Nullable Object... provided) throws Exception {
        return deliveries.join(() -> {
            Delivery delivery = Objects.requireNonNull(deliveries.inProgress());
            if (!delivery.isCurrent()) {
                // The application's interceptor has opened a scope, and may have prepared services in it.
                return listener.invoke(message, provided);
            }
            delivery.beforeHandler(getMethod(), getBeanType(), getBean() instanceof ScopeProxy);
            try {
                Object result = listener.invoke(message, provided);
                return result != null && isFlux(result)
                        ? result
                        : ScopedCalls.keepForDelivery(delivery.scope(), result);
            } finally {
                delivery.afterHandler();
            }
        });
    }

    /** No container subscribes to one, so it would never let go of the scope. */
    private static boolean isFlux(Object result) {
        return Hierarchy.of(result.getClass()).stream()
                .anyMatch(type -> type.getName().equals("reactor.core.publisher.Flux"));
    }
}
