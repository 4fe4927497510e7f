package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.container.Container;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequestListener;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;

/** Gives the requests on a separate management port their scopes. Its server takes no filter from the application. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBean(name = "autoInjectScopeFilter")
class ManagementPortConfiguration {
    @Bean
    FilterRegistrationBean<Filter> autoInjectManagementScopeFilter(Container autoInjectContainer) {
        return ServletConfiguration.scopeFilter(autoInjectContainer.gateway());
    }

    @Bean
    ServletRequestListener autoInjectManagementScopeListener(Container autoInjectContainer) {
        return new RequestScopeListener(autoInjectContainer.scopes());
    }
}
