/** One request's worth of ordinary services. */
@NullMarked
package dev.autoinject.benchmarks.request;

import org.jspecify.annotations.NullMarked;
