/** Scope values and per-value singletons, beside a thread-local and a scoped service. */
@NullMarked
package dev.autoinject.benchmarks.values;

import org.jspecify.annotations.NullMarked;
