package dev.autoinject.guides;

import java.util.HashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

class TenantRouter extends AbstractRoutingDataSource {
    private final ObjectProvider<Tenant> tenant;

    TenantRouter(ObjectProvider<Tenant> tenant, Map<Tenant, DataSource> databases, DataSource master) {
        this.tenant = tenant;
        setTargetDataSources(new HashMap<>(databases));
        setDefaultTargetDataSource(master); // for work that has no tenant
        setLenientFallback(false); // an unknown tenant is an error
    }

    @Override
    protected @Nullable Tenant determineCurrentLookupKey() {
        return tenant.getIfAvailable();
    }
}
