/** Generated stand-ins that forward calls to another object. */
@NullMarked
package dev.autoinject.internal.proxy;

import org.jspecify.annotations.NullMarked;
