/** A scope per servlet request, and injected handler parameters in Spring MVC. */
@NullMarked
package dev.autoinject.internal.integration.servlet;

import org.jspecify.annotations.NullMarked;
