/** A graph of ten transients, made by each container. */
@NullMarked
package dev.autoinject.benchmarks.transients;

import org.jspecify.annotations.NullMarked;
