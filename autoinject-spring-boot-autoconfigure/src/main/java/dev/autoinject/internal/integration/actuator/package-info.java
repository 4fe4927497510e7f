/** The Actuator endpoint and the meters. */
@NullMarked
package dev.autoinject.internal.integration.actuator;

import org.jspecify.annotations.NullMarked;
