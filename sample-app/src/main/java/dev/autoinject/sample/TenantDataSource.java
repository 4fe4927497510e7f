package dev.autoinject.sample;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.jdbc.datasource.AbstractDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * The application's only data source. It takes each connection from the current tenant's pool. Where there is no tenant, as
 * at start-up, it connects to the default tenant's database without a pool.
 */
@Service(lifetime = Lifetime.SINGLETON, types = DataSource.class)
class TenantDataSource extends AbstractDataSource {
    private final ObjectProvider<Tenant> tenant;
    private final TenantPool pool; // a proxy, which follows the current tenant
    private final DataSource withoutTenant;

    TenantDataSource(ObjectProvider<Tenant> tenant, TenantPool pool, Tenants tenants) {
        this.tenant = tenant;
        this.pool = pool;
        this.withoutTenant = new DriverManagerDataSource(tenants.databaseUrlOf(Tenant.DEFAULT));
    }

    @Override
    public Connection getConnection() throws SQLException {
        return target().getConnection();
    }

    @Override
    public Connection getConnection(String username, String password) throws SQLException {
        return target().getConnection(username, password);
    }

    private DataSource target() {
        return tenant.getIfAvailable() == null ? withoutTenant : pool.dataSource();
    }
}
