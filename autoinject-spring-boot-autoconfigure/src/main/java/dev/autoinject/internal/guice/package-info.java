/** The bridge to Guice. */
@NullMarked
package dev.autoinject.internal.guice;

import org.jspecify.annotations.NullMarked;
