/** Registers the methods of scoped and transient services that Spring calls on a schedule or a message. */
@NullMarked
package dev.autoinject.internal.integration.trigger;

import org.jspecify.annotations.NullMarked;
