package dev.autoinject.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A plain unit test: the generated factory needs no container, and stops compiling when a dependency is added. */
class WelcomeTest {
    private final List<String> seen = new ArrayList<>();
    private final Caller caller = new Caller();
    private final AuditLog audit = new AuditLog() {
        @Override
        void record(String action) {
            seen.add(action);
        }
    };

    @Test
    void mailsTheCallerIfThereIsAMailer() {
        caller.identify("user_1");
        WelcomeFactory.create(audit, caller, (account, text) -> seen.add(account + ": " + text))
                .send();
        assertThat(seen).containsExactly("user_1: Welcome, user_1!", "welcomed by mail");
    }

    @Test
    void doesWithoutAMailer() {
        WelcomeFactory.create(audit, caller, null).send();
        assertThat(seen).containsExactly("welcomed");
    }
}
