/** Instances: their creation, decoration, proxies, owners and disposal. */
@NullMarked
package dev.autoinject.internal.lifetime;

import org.jspecify.annotations.NullMarked;
