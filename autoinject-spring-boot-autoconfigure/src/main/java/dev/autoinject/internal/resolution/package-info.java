/** Decides, without creating anything, what serves an injection point. Validation and creation both ask here. */
@NullMarked
package dev.autoinject.internal.resolution;

import org.jspecify.annotations.NullMarked;
