/** A scope per WebFlux exchange, which follows it across threads. */
@NullMarked
package dev.autoinject.internal.integration.reactive;

import org.jspecify.annotations.NullMarked;
