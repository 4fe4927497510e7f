package dev.autoinject.guides;

import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

@Component
record TenantResolver(ObjectProvider<Tenant> tenant) implements CurrentTenantIdentifierResolver<String> {
    @Override
    public String resolveCurrentTenantIdentifier() {
        Tenant current = tenant.getIfAvailable();
        return current == null ? "(none)" : current.id();
    }

    @Override
    public boolean validateExistingCurrentSessions() {
        return true;
    }
}
