/** Who asks for a service: the request that says so, and the one adapter that works it out where nobody tells us. */
@NullMarked
package dev.autoinject.internal.request;

import org.jspecify.annotations.NullMarked;
