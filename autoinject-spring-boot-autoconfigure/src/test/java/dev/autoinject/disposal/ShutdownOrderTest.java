package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** A task that is still to run at shutdown finds its instances, and they find their singletons. */
class ShutdownOrderTest {
    @Service(lifetime = Lifetime.SINGLETON)
    static class Pool extends Tracked {}

    @Service
    static class Session extends Tracked {
        @Inject
        Pool pool;

        public void use() {
            journal.add(closes() + pool.closes() == 0 ? "used" : "used too late");
        }
    }

    static class Backlog {
        final List<Runnable> tasks = new ArrayList<>();

        void drain() {
            tasks.forEach(Runnable::run);
            tasks.clear();
        }
    }

    static class Draining extends Backlog {
        @PreDestroy
        void close() {
            drain();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTaskThatItsOwnerDrainsFindsItsInstances(boolean ownerFirst) {
        (ownerFirst
                        ? Wiring.of(Draining.class, Pool.class, Session.class)
                        : Wiring.of(Pool.class, Session.class, Draining.class))
                .run(app -> {
                    Session proxy = app.bean(Session.class);
                    try (ServiceScope scope = app.injector().openScope()) {
                        proxy.use();
                        app.bean(Draining.class).tasks.add(scope.wrap(proxy::use));
                    }
                    app.context().close();
                    assertThat(app.log()).containsExactly("used", "used", "closed Session", "closed Pool");
                });
    }

    static class Flushing implements SmartLifecycle {
        @Inject
        Injector injector;

        @Inject
        Draining backlog;

        @Inject
        Session session;

        private boolean running;

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            try (ServiceScope scope = injector.openScope()) {
                session.use();
                backlog.tasks.add(scope.wrap(session::use));
            }
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }

    @Test
    void aTaskThatStopSubmitsFindsItsInstances() {
        Wiring.of(Draining.class, Flushing.class, Pool.class, Session.class).run(app -> {
            app.context().close();
            assertThat(app.log()).containsExactly("used", "used", "closed Session", "closed Pool");
        });
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Farewell {
        @Inject
        Session session;

        @Inject
        Injector injector;

        @PreDestroy
        void close() {
            try (ServiceScope scope = injector.openScope()) {
                session.use();
            }
        }
    }

    @Test
    void aSingletonGoesBeforeTheSingletonsBehindItsProxies() {
        Wiring.of(Farewell.class, Session.class, Pool.class).run(app -> {
            app.context().close();
            assertThat(app.log()).containsExactly("used", "closed Session", "closed Pool");
        });
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Mailer extends Tracked {
        @Inject
        ThreadPoolTaskExecutor executor;
    }

    @Service
    static class Letter extends Tracked {
        @Inject
        Mailer mailer;
    }

    @Test
    void aSingletonThatInjectsAnExecutorOutlastsItsScopedDependents() {
        Wiring.of(ThreadPoolTaskExecutor.class, Mailer.class, Letter.class).run(app -> {
            try (ServiceScope scope = app.injector().openScope()) {
                scope.get(Letter.class);
                app.context().close();
            }
            assertThat(app.log()).containsExactly("closed Letter", "closed Mailer");
        });
    }
}
