package dev.autoinject.internal.integration.messaging.kafka;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import org.apache.kafka.clients.consumer.Consumer;
import org.springframework.kafka.listener.ThreadStateProcessor;

/** Surrounds the application's interceptor, and lets no delivery outlast the poll that brought it. */
abstract class PollDeliveries implements ThreadStateProcessor {
    final DeliveryTracker deliveries;
    private final ThreadStateProcessor own;

    PollDeliveries(DeliveryTracker deliveries, ThreadStateProcessor own) {
        this.deliveries = deliveries;
        this.own = own;
    }

    final void beginNext() {
        deliveries.end();
        deliveries.begin();
    }

    @Override
    public final void setupThreadState(Consumer<?, ?> consumer) {
        own.setupThreadState(consumer);
    }

    @Override
    public final void clearThreadState(Consumer<?, ?> consumer) {
        try {
            own.clearThreadState(consumer);
        } finally {
            deliveries.end();
        }
    }
}
