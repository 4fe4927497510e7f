/** A scope for each callback of a WebSocket handler. */
@NullMarked
package dev.autoinject.internal.integration.websocket;

import org.jspecify.annotations.NullMarked;
