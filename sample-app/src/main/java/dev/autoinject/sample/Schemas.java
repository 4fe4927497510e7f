package dev.autoinject.sample;

import dev.autoinject.Inject;
import jakarta.annotation.PostConstruct;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.stereotype.Component;

/** Creates the tables in every tenant's database at start-up. Boot would do so for one database only. */
@Component
class Schemas {
    @Inject
    private Tenants tenants;

    @PostConstruct
    void create() {
        ResourceDatabasePopulator schema = new ResourceDatabasePopulator(new ClassPathResource("schema.sql"));
        for (Tenant tenant : tenants.all()) {
            schema.execute(new DriverManagerDataSource(tenants.databaseUrlOf(tenant)));
        }
    }
}
