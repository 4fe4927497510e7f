/** Immutable descriptions of classes and services, read once from their annotations. */
@NullMarked
package dev.autoinject.internal.model;

import org.jspecify.annotations.NullMarked;
