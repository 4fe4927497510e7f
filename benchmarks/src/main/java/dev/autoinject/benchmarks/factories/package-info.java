/** Services that take arguments from their callers. */
@NullMarked
package dev.autoinject.benchmarks.factories;

import org.jspecify.annotations.NullMarked;
