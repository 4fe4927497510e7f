/** Closing a scope that has many instances to dispose. */
@NullMarked
package dev.autoinject.benchmarks.disposal;

import org.jspecify.annotations.NullMarked;
