/** Turns annotated classes, modules and indexes into bean definitions with lifetimes. */
@NullMarked
package dev.autoinject.internal.registration;

import org.jspecify.annotations.NullMarked;
