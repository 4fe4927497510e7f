/** The Actuator endpoint and the meters. */
@NullMarked
package dev.autoinject.internal.actuator;

import org.jspecify.annotations.NullMarked;
