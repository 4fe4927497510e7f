/** Scoped services beside Spring's request scope. */
@NullMarked
package dev.autoinject.benchmarks.scoped;

import org.jspecify.annotations.NullMarked;
