package dev.autoinject.guides;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

@Component
class TenantFilter extends OncePerRequestFilter {
    @Inject
    private Injector injector;

    @Inject
    private Tenants tenants;

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String id = request.getHeader("X-Tenant");
        if (id == null || !tenants.all().contains(new Tenant(id))) {
            response.sendError(400, "X-Tenant names no known tenant.");
            return;
        }
        injector.put(new Tenant(id));
        chain.doFilter(request, response);
    }
}
