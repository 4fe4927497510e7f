/** A scope for each execution of a Quartz job. */
@NullMarked
package dev.autoinject.internal.integration.quartz;

import org.jspecify.annotations.NullMarked;
