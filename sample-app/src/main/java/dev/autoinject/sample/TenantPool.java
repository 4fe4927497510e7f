package dev.autoinject.sample;

import com.zaxxer.hikari.HikariDataSource;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import javax.sql.DataSource;

/** One tenant's connections. Evicting the tenant closes the pool, and leaves the database as it is. */
@Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
class TenantPool implements AutoCloseable {
    private final HikariDataSource pool = new HikariDataSource();

    TenantPool(Tenant tenant, Tenants tenants) {
        pool.setJdbcUrl(tenants.databaseUrlOf(tenant));
        pool.setMinimumIdle(1);
    }

    DataSource dataSource() {
        return pool;
    }

    @Override
    public void close() {
        pool.close();
    }
}
