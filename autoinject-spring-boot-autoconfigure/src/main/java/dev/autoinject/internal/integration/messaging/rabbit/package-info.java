/** A scope for each message or batch of a RabbitMQ listener. */
@NullMarked
package dev.autoinject.internal.integration.messaging.rabbit;

import org.jspecify.annotations.NullMarked;
