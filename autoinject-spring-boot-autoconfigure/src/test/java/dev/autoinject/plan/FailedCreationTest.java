package dev.autoinject.plan;

import static dev.autoinject.plan.BothPaths.journalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;

/** A creation that fails half way leaves nothing open, whichever path it took. */
class FailedCreationTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    record Connection(Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("closed");
        }
    }

    static void connect(ApplicationContext context) {
        context.getBean(Connection.class);
        if (context.getBean(AtomicBoolean.class).get()) {
            throw new IllegalStateException("refused");
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Given {
        Given(ApplicationContext context) {
            connect(context);
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Told implements ApplicationContextAware {
        @Override
        public void setApplicationContext(ApplicationContext context) {
            connect(context);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Given.class, Told.class})
    void whatItFetchedFromTheContextIsDisposed(Class<?> service) {
        Wiring wiring = Wiring.of(Connection.class, service)
                .with(runner -> runner.withBean(AtomicBoolean.class, AtomicBoolean::new));
        assertThat(journalOf(wiring, app -> {
                    app.get(service);
                    app.get(service);
                    app.bean(AtomicBoolean.class).set(true);
                    assertThat(catchThrowable(() -> app.get(service))).hasRootCauseMessage("refused");
                }))
                .containsExactly("closed");
    }
}
