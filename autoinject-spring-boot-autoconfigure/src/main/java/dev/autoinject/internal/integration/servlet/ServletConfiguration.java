package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequestListener;
import java.util.EnumSet;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Gives every servlet request a scope. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "jakarta.servlet.Filter")
public class ServletConfiguration {
    @Bean
    FilterRegistrationBean<Filter> autoInjectScopeFilter(Container autoInjectContainer) {
        return scopeFilter(autoInjectContainer.gateway());
    }

    static FilterRegistrationBean<Filter> scopeFilter(Gateway gateway) {
        FilterRegistrationBean<Filter> registration = new First();
        registration.setFilter(new RequestScopeFilter(gateway));
        registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
        return registration;
    }

    @Bean
    ServletRequestListener autoInjectScopeListener(Container autoInjectContainer) {
        return new RequestScopeListener(autoInjectContainer.scopes());
    }

    /** Goes before even those of the application's filters that have the highest precedence. */
    private static final class First extends FilterRegistrationBean<Filter> implements PriorityOrdered {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
    static class Mvc {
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
}
