/** The format of a jar's service index. It needs only the JDK, so the annotation processor shares it. */
@NullMarked
package dev.autoinject.internal.index;

import org.jspecify.annotations.NullMarked;
