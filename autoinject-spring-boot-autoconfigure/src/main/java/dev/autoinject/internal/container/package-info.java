/** Puts one context's parts together, and offers them as the {@code Injector}. */
@NullMarked
package dev.autoinject.internal.container;

import org.jspecify.annotations.NullMarked;
