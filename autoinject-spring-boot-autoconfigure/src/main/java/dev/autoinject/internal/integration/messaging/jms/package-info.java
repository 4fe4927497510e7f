/** A scope for each message of a JMS listener. */
@NullMarked
package dev.autoinject.internal.integration.messaging.jms;

import org.jspecify.annotations.NullMarked;
