/** Gives async, scheduled, listener and runner methods their scopes. */
@NullMarked
package dev.autoinject.internal.integration.task;

import org.jspecify.annotations.NullMarked;
