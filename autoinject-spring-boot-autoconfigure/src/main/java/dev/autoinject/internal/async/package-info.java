/** Keeps a call's scope for work that goes on after the call has returned: futures, publishers and coroutines. */
@NullMarked
package dev.autoinject.internal.async;

import org.jspecify.annotations.NullMarked;
