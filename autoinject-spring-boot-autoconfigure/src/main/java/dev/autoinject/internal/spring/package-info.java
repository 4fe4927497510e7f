/** The hooks into the bean factory, and the uses of what Spring does not promise. */
@NullMarked
package dev.autoinject.internal.spring;

import org.jspecify.annotations.NullMarked;
