/** What the integrations share. Each sub-package serves one neighbouring library. */
@NullMarked
package dev.autoinject.internal.integration;

import org.jspecify.annotations.NullMarked;
