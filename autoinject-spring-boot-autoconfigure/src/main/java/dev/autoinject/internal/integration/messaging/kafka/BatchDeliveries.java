package dev.autoinject.internal.integration.messaging.kafka;

import dev.autoinject.internal.integration.messaging.DeliveryTracker;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.BatchInterceptor;

/** A batch's delivery ends with its poll or its next attempt, since no callback follows its error handler. */
final class BatchDeliveries<K, V> extends PollDeliveries implements BatchInterceptor<K, V> {
    private final BatchInterceptor<K, V> own;

    BatchDeliveries(DeliveryTracker deliveries, BatchInterceptor<K, V> own) {
        super(deliveries, own);
        this.own = own;
    }

    @Override
    public @Nullable ConsumerRecords<K, V> intercept(ConsumerRecords<K, V> records, Consumer<K, V> consumer) {
        beginNext();
        return own.intercept(records, consumer);
    }

    @Override
    public void success(ConsumerRecords<K, V> records, Consumer<K, V> consumer) {
        own.success(records, consumer);
    }

    @Override
    public void failure(ConsumerRecords<K, V> records, Exception failure, Consumer<K, V> consumer) {
        own.failure(records, failure, consumer);
    }
}
