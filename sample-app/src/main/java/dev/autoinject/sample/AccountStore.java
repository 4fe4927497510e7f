package dev.autoinject.sample;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The account table. It holds no state of its own, so one instance serves all. */
@Service(lifetime = Lifetime.SINGLETON)
class AccountStore {
    private final JdbcClient jdbc;

    AccountStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    void add(String name, String passwordHash) {
        jdbc.sql("insert into account values (?, ?)").params(name, passwordHash).update();
    }

    Optional<String> passwordHashOf(String name) {
        return jdbc.sql("select password_hash from account where name = ?")
                .param(name)
                .query(String.class)
                .optional();
    }
}
