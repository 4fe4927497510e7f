/** A scope for each record or batch of a Kafka listener. */
@NullMarked
package dev.autoinject.internal.integration.messaging.kafka;

import org.jspecify.annotations.NullMarked;
