/** Turns injection points into values, and puts those into constructors, fields and methods. */
@NullMarked
package dev.autoinject.internal.injection;

import org.jspecify.annotations.NullMarked;
