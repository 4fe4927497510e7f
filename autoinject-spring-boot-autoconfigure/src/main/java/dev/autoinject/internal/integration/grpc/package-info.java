/** A scope for each gRPC call. */
@NullMarked
package dev.autoinject.internal.integration.grpc;

import org.jspecify.annotations.NullMarked;
