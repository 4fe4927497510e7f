/** The annotation processor. Nothing here is for applications to call. */
@NullMarked
package dev.autoinject.processor;

import org.jspecify.annotations.NullMarked;
