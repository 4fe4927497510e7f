/** What message handlers share, whichever library calls them: a scope per delivery, and {@code @Inject} parameters. */
@NullMarked
package dev.autoinject.internal.integration.messaging;

import org.jspecify.annotations.NullMarked;
