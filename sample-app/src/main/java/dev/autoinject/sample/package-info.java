/** A small accounts service for several tenants: sign up, log in, and list one's own audit entries. */
@NullMarked
package dev.autoinject.sample;

import org.jspecify.annotations.NullMarked;
