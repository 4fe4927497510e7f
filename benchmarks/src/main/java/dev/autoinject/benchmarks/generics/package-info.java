/** Closed forms of an open generic service. */
@NullMarked
package dev.autoinject.benchmarks.generics;

import org.jspecify.annotations.NullMarked;
