/** The wording of wiring problems. It works on text alone, so the annotation processor shares it. */
@NullMarked
package dev.autoinject.internal.problem;

import org.jspecify.annotations.NullMarked;
