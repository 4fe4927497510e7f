/** Runs the benchmarks, and holds what they share. */
@NullMarked
package dev.autoinject.benchmarks;

import org.jspecify.annotations.NullMarked;
