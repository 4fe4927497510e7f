/** The bridge to Guice. */
@NullMarked
package dev.autoinject.internal.integration.guice;

import org.jspecify.annotations.NullMarked;
