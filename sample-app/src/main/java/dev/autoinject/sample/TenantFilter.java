package dev.autoinject.sample;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;

/**
 * Gives each request the tenant that its header names. Naming a tenant grants nothing: passwords and tokens are checked in
 * that tenant's own database.
 */
@Component
class TenantFilter extends OncePerRequestFilter {
    private static final String HEADER = "X-Tenant";

    @Inject
    private Injector injector;

    @Inject
    private Tenants tenants;

    /** Writes a problem response, as it does for an exception that a controller throws. */
    @Inject
    @Qualifier("handlerExceptionResolver")
    private HandlerExceptionResolver errors;

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String id = request.getHeader(HEADER);
        Tenant tenant = id == null ? Tenant.DEFAULT : new Tenant(id);
        if (!tenants.exists(tenant)) {
            errors.resolveException(request, response, null, Problems.badRequest(HEADER, "names no known tenant"));
            return;
        }
        injector.put(tenant);
        chain.doFilter(request, response);
    }
}
