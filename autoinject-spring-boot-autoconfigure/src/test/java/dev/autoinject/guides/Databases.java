package dev.autoinject.guides;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;

/** An H2 database for each tenant and a master database, which a test reads directly, past any routing. */
class Databases implements AutoCloseable {
    final EmbeddedDatabase master = create();
    final EmbeddedDatabase north = create();
    final EmbeddedDatabase south = create();

    /** The databases behind the guide's router. */
    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement(proxyTargetClass = true)
    @Import({Databases.class, Tenants.class, Notes.class})
    static class Routed {
        @Bean
        DataSource dataSource(ObjectProvider<Tenant> tenant, Databases databases) {
            return new TenantRouter(tenant, databases.byTenant(), databases.master);
        }

        @Bean
        JdbcClient jdbc(DataSource dataSource) {
            return JdbcClient.create(dataSource);
        }

        @Bean
        PlatformTransactionManager transactionManager(DataSource dataSource) {
            return new DataSourceTransactionManager(dataSource);
        }
    }

    private static EmbeddedDatabase create() {
        EmbeddedDatabase database = new EmbeddedDatabaseBuilder()
                .generateUniqueName(true)
                .setType(EmbeddedDatabaseType.H2)
                .build();
        JdbcClient.create(database).sql("create table note (text varchar(100))").update();
        return database;
    }

    Map<Tenant, DataSource> byTenant() {
        return Map.of(Tenants.NORTH, north, Tenants.SOUTH, south);
    }

    /** Returns every note, after the name of the database that has it. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        Map.of("master", master, "north", north, "south", south)
                .forEach((name, database) -> JdbcClient.create(database)
                        .sql("select text from note")
                        .query(String.class)
                        .list()
                        .forEach(text -> notes.add(name + ": " + text)));
        return notes;
    }

    @Override
    public void close() {
        List.of(master, north, south).forEach(EmbeddedDatabase::shutdown);
    }
}
