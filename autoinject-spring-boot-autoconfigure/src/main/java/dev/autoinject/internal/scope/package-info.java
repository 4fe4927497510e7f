/** Scopes, who owns what is created, and how both travel between threads. */
@NullMarked
package dev.autoinject.internal.scope;

import org.jspecify.annotations.NullMarked;
