package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequestListener;
import java.util.EnumSet;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;

/** Gives every servlet request a scope. */
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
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
}
