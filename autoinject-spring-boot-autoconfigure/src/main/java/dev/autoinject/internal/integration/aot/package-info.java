/** Support for Spring AOT. The services are read again at run time, so only what Spring cannot infer is generated. */
@NullMarked
package dev.autoinject.internal.integration.aot;

import org.jspecify.annotations.NullMarked;
