package dev.autoinject.guides;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.context.transaction.BeforeTransaction;
import org.springframework.transaction.annotation.Transactional;

@SpringJUnitConfig(Databases.Routed.class)
@ImportAutoConfiguration(AutoInjectAutoConfiguration.class)
@DirtiesContext
class TenantInATestTest {
    @Inject
    private Injector injector;

    @Inject
    private Notes notes;

    @Inject
    private JdbcClient jdbc;

    @Inject
    private Databases databases;

    @BeforeTransaction
    void chooseTheTenant() {
        injector.put(new Tenant("north"));
    }

    @Test
    @Transactional
    void theTestsTransactionIsInTheTenantsDatabase() {
        notes.add("rolled back");
        assertThat(notes.all()).containsExactly("rolled back");
        assertThat(databases.notes()).as("committed notes").isEmpty();
        assertThat(nameOf(jdbc)).isEqualTo(nameOf(JdbcClient.create(databases.north)));
    }

    private static String nameOf(JdbcClient database) {
        return database.sql("select database()").query(String.class).single();
    }
}
