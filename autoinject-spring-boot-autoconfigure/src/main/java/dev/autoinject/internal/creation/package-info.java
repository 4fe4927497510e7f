/** Creates, injects, decorates and disposes instances: through Spring's pipeline at first, then by a plan. */
@NullMarked
package dev.autoinject.internal.creation;

import org.jspecify.annotations.NullMarked;
