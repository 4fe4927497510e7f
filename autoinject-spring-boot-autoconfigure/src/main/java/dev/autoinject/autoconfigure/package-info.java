/** How the library gets into a context. Applications need none of it by name. */
@NullMarked
package dev.autoinject.autoconfigure;

import org.jspecify.annotations.NullMarked;
