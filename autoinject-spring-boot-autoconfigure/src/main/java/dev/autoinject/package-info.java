/** The AutoInject API: mark classes with {@link dev.autoinject.Service}, get them with {@link dev.autoinject.Inject}. */
@NullMarked
package dev.autoinject;

import org.jspecify.annotations.NullMarked;
