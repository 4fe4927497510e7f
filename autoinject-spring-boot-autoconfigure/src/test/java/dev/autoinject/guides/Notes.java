package dev.autoinject.guides;

import dev.autoinject.Inject;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The one table of the guides' examples, in whichever database the data source chooses. */
@Component
class Notes {
    @Inject
    private JdbcClient jdbc;

    void add(String text) {
        jdbc.sql("insert into note values (?)").param(text).update();
    }

    List<String> all() {
        return jdbc.sql("select text from note").query(String.class).list();
    }
}
