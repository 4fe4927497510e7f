/** Checks the whole graph before anything is created, with one rule per class. */
@NullMarked
package dev.autoinject.internal.validation;

import org.jspecify.annotations.NullMarked;
