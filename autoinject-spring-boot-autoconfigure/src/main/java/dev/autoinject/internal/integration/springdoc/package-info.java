/** Keeps {@code @Inject} parameters out of springdoc's description of an API. */
@NullMarked
package dev.autoinject.internal.integration.springdoc;

import org.jspecify.annotations.NullMarked;
