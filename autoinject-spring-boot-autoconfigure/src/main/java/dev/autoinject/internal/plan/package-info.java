/** Works out which steps a service's creation needs, and compiles them. */
@NullMarked
package dev.autoinject.internal.plan;

import org.jspecify.annotations.NullMarked;
