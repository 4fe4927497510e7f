/** What the library relies on that other libraries do not promise, and the only code that reaches their non-public members. */
@NullMarked
package dev.autoinject.internal.reliance;

import org.jspecify.annotations.NullMarked;
