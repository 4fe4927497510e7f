package dev.autoinject.internal.integration.messaging.kafka;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.RecordInterceptor;

/** A record's delivery ends after its error handler and its transaction. */
final class RecordDeliveries<K, V> extends PollDeliveries implements RecordInterceptor<K, V> {
    private final RecordInterceptor<K, V> own;

    RecordDeliveries(DeliveryTracker deliveries, RecordInterceptor<K, V> own) {
        super(deliveries, own);
        this.own = own;
    }

    @Override
    public @Nullable ConsumerRecord<K, V> intercept(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
        beginNext();
        return own.intercept(record, consumer);
    }

    @Override
    public void success(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
        own.success(record, consumer);
    }

    @Override
    public void failure(ConsumerRecord<K, V> record, Exception failure, Consumer<K, V> consumer) {
        // A record that could not be deserialised was never intercepted.
        if (!deliveries.isInProgress()) {
            deliveries.begin();
        }
        own.failure(record, failure, consumer);
    }

    @Override
    public void afterRecord(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
        try {
            own.afterRecord(record, consumer);
        } finally {
            deliveries.end();
        }
    }
}
