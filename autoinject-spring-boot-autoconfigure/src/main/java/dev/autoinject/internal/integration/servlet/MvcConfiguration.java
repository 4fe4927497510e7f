package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.container.Container;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Supplies the {@code @Inject} parameters of Spring MVC's handlers, and carries the scope into a handler's {@code Callable}. */
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class MvcConfiguration {
    MvcConfiguration() {}

    @Bean
    static HandlerArgumentsPostProcessor autoInjectHandlerArguments(Container autoInjectContainer) {
        return new HandlerArgumentsPostProcessor(autoInjectContainer.gateway());
    }

    @Bean
    SuspendingHandlerCheck autoInjectSuspendingHandlerCheck(Container autoInjectContainer) {
        return new SuspendingHandlerCheck(autoInjectContainer.gateway());
    }

    @Bean
    WebMvcConfigurer autoInjectAsyncRequests() {
        return new WebMvcConfigurer() {
            @Override
            public void configureAsyncSupport(AsyncSupportConfigurer configurer) {
                configurer.registerCallableInterceptors(new CallableScopeInterceptor());
            }
        };
    }
}
