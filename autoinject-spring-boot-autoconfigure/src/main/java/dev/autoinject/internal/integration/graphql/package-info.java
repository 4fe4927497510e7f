/** The {@code @Inject} parameters of GraphQL controllers. */
@NullMarked
package dev.autoinject.internal.integration.graphql;

import org.jspecify.annotations.NullMarked;
