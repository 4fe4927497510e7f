package dev.autoinject.internal.integration.graphql;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.integration.HandlerMethods;
import dev.autoinject.internal.model.HandlerParameters;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.reliance.Reliance;
import graphql.schema.DataFetchingEnvironment;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.MethodParameter;
import org.springframework.graphql.data.method.HandlerMethodArgumentResolver;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.support.AnnotatedControllerDetectionSupport;
import org.springframework.graphql.execution.BatchLoaderRegistry;
import org.springframework.graphql.execution.GraphQlSource;
import org.springframework.graphql.server.WebGraphQlInterceptor;

/** Supplies the {@code @Inject} parameters of GraphQL controllers. Their scope is the request's. */
public class GraphQlConfiguration {
    GraphQlConfiguration() {}

    @Bean
    static Controllers autoInjectGraphQlArguments(Container autoInjectContainer) {
        return new Controllers(autoInjectContainer.gateway());
    }

    /** A fallback, so that the application's own interceptor is still found by that type. */
    @Bean
    @Fallback
    WebGraphQlInterceptor autoInjectGraphQlScopes(Container autoInjectContainer) {
        return new OperationScopes(autoInjectContainer.scopes());
    }

    record Controllers(Gateway gateway) implements BeanPostProcessor, Selective {
        @Override
        public boolean hasInterestIn(Class<?> type) {
            return false;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String beanName) {
            if (bean instanceof AnnotatedControllerDetectionSupport && gateway.isInUse()) {
                addResolver(bean);
            } else if (bean instanceof GraphQlSource
                    && gateway.isInUse()
                    && HandlerMethods.anyWithInjectedParameter(gateway, BatchMapping.class.getName())) {
                // Building the source has registered the loaders.
                gateway.beanFactory()
                        .getBeanProvider(BatchLoaderRegistry.class)
                        .forEach(registry -> InjectingBatchMethod.replaceIn(registry, gateway));
            }
            return bean;
        }

        /** A custom resolver would come after those that go by type, and federation takes none. */
        @SuppressWarnings("unchecked")
        private void addResolver(Object controllers) {
            Reliance reliance = Reliance.GRAPHQL_PARAMETERS;
            reliance.requireIf(() -> HandlerMethods.anyWithInjectedParameter(gateway, "org.springframework.graphql."));
            if (reliance.isAvailable()) {
                Object composite = reliance.require().read(controllers, "argumentResolvers", Object.class);
                reliance.require()
                        .read(composite, "argumentResolvers", List.class)
                        .add(0, new Resolver(gateway));
            }
        }
    }

    private record Resolver(Gateway gateway) implements HandlerMethodArgumentResolver {
        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return HandlerParameters.isSupplied(parameter);
        }

        @Override
        public @Nullable Object resolveArgument(MethodParameter parameter, DataFetchingEnvironment environment) {
            return gateway.argumentFor(parameter);
        }
    }
}
