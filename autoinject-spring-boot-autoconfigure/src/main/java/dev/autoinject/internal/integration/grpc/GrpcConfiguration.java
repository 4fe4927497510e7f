package dev.autoinject.internal.integration.grpc;

import dev.autoinject.internal.container.Container;
import io.grpc.ServerInterceptor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.grpc.server.GlobalServerInterceptor;

/** Gives gRPC calls their scopes. */
public class GrpcConfiguration {
    GrpcConfiguration() {}

    /**
     * Spring gRPC finds it by its annotation, and any other server is given it by name or in a list. It is a fallback,
     * so that the application's own interceptor is still found by that type.
     */
    @Bean
    @Fallback
    @GlobalServerInterceptor
    ServerInterceptor autoInjectGrpcScope(Container autoInjectContainer) {
        return new CallScopes(autoInjectContainer.gateway());
    }
}
