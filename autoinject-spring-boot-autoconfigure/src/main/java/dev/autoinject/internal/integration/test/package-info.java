/** Support for Spring's TestContext framework: slices, doubles and a scope per test method. */
@NullMarked
package dev.autoinject.internal.integration.test;

import org.jspecify.annotations.NullMarked;
