package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.AbstractDataSource;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

/** Each shard has its own database, whose one row names it. */
class EachTenantsConnectionTest {
    @ScopeValue(selectsDatabase = true)
    record Shard(String id) {}

    static final Shard A = new Shard("a");
    static final Shard B = new Shard("b");

    static DataSource databaseOf(Shard shard) {
        DataSource source = new DriverManagerDataSource("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
        new JdbcTemplate(source)
                .execute("create table owner (id varchar(9)); create table note (text varchar(9));"
                        + " insert into owner values ('" + shard.id() + "')");
        return source;
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Shard.class)
    static class Pool implements AutoCloseable {
        private final DataSource source;
        private volatile boolean closed;

        Pool(Shard shard) {
            source = databaseOf(shard);
        }

        Connection connect() throws SQLException {
            if (closed) {
                throw new SQLException("the pool is closed");
            }
            return source.getConnection();
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAsync
    @EnableTransactionManagement(proxyTargetClass = true)
    static class Routing {
        @Bean
        DataSource dataSource(Pool pool) {
            return new AbstractDataSource() {
                @Override
                public Connection getConnection() throws SQLException {
                    return pool.connect();
                }

                @Override
                public Connection getConnection(String user, String password) throws SQLException {
                    return pool.connect();
                }
            };
        }

        @Bean
        JdbcTemplate jdbc(DataSource source) {
            return new JdbcTemplate(source);
        }

        @Bean
        PlatformTransactionManager transactionManager(DataSource source) {
            return new DataSourceTransactionManager(source);
        }
    }

    static String owner(JdbcTemplate jdbc) {
        return jdbc.queryForObject("select id from owner", String.class);
    }

    static TransactionTemplate transaction(Wiring.App app) {
        return new TransactionTemplate(app.bean(PlatformTransactionManager.class));
    }

    static class Reports {
        @Inject
        Injector injector;

        @Inject
        JdbcTemplate jdbc;

        @Transactional(propagation = Propagation.NOT_SUPPORTED)
        public String visitThenReadOwn(Shard other) {
            try (ServiceScope scope = injector.openScope(other)) {
                owner(jdbc);
            } catch (IllegalStateException refused) {
                // A refusal would be safe too.
            }
            return owner(jdbc);
        }
    }

    @Test
    void aNestedScopesConnectionDoesNotStayBoundForTheOuterShard() {
        Wiring.of(Pool.class, Routing.class, Reports.class)
                .runOnce(app -> assertThat(
                                app.as(A, () -> app.bean(Reports.class).visitThenReadOwn(B)))
                        .isEqualTo("a"));
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Shard.class)
    static class Settings {
        private final String loaded;

        Settings(JdbcTemplate jdbc) {
            loaded = owner(jdbc);
        }

        String loaded() {
            return loaded;
        }
    }

    @Service
    static class Jobs {
        Jobs(Settings settings) {}

        @Async
        @InScope
        public Future<String> rebuild(Shard shard) {
            return CompletableFuture.completedFuture("done");
        }
    }

    @Test
    void anAsyncCallForAnotherShardDoesNotLoadItsSingletonFromTheCallersDatabase() {
        Wiring.of(Pool.class, Routing.class, Settings.class, Jobs.class).runOnce(app -> {
            Jobs jobs = app.bean(Jobs.class);
            catchThrowable(() -> app.as(A, () -> transaction(app).execute(status -> jobs.rebuild(B)))
                    .get());
            assertThat(app.as(B, () -> app.get(Settings.class).loaded())).isEqualTo("b");
        });
    }

    @Test
    void aDetachedScopeDoesNotLoadItsSingletonFromTheCallersDatabase() {
        Wiring.of(Pool.class, Routing.class, Settings.class).runOnce(app -> {
            catchThrowable(() -> app.as(
                    A,
                    () -> transaction(app).execute(status -> {
                        try (ServiceScope scope = app.injector().detachedScope(B)) {
                            return scope.get(Settings.class);
                        }
                    })));
            assertThat(app.as(B, () -> app.get(Settings.class).loaded())).isEqualTo("b");
        });
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Shard.class)
    static class Seeded {
        Seeded(JdbcTemplate jdbc) {
            jdbc.update("insert into note values ('seed')");
        }
    }

    @Test
    void whatAConstructorWroteIsNotRolledBackWithItsFirstCaller() {
        Wiring.of(Pool.class, Routing.class, Seeded.class)
                .runOnce(app -> app.as(A, () -> {
                    transaction(app).executeWithoutResult(status -> {
                        app.get(Seeded.class);
                        status.setRollbackOnly();
                    });
                    app.get(Seeded.class);
                    return assertThat(app.bean(JdbcTemplate.class).queryForList("select text from note", String.class))
                            .containsExactly("seed");
                }));
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Shard.class)
    static class Buffer {
        @Inject
        JdbcTemplate jdbc;

        @Inject
        Journal journal;

        @PreDestroy
        void flush() {
            Throwable failure = catchThrowable(() -> owner(jdbc));
            journal.add(failure == null ? "flushed" : "lost: " + failure.getCause());
        }
    }

    private static void useBufferThenPool(Wiring.App app) {
        app.as(A, () -> {
            app.get(Buffer.class);
            return owner(app.bean(JdbcTemplate.class));
        });
    }

    @Test
    void atEvictionAPoolOutlastsWhatReachesItThroughTheRoutingDataSource() {
        Wiring.of(Pool.class, Routing.class, Buffer.class).runOnce(app -> {
            useBufferThenPool(app);
            app.injector().evict(A);
            assertThat(app.log()).containsExactly("flushed");
        });
    }

    @Test
    void atShutdownAPoolOutlastsWhatReachesItThroughTheRoutingDataSource() {
        AtomicReference<Journal> journal = new AtomicReference<>();
        Wiring.of(Pool.class, Routing.class, Buffer.class).runOnce(app -> {
            useBufferThenPool(app);
            journal.set(app.journal());
        });
        assertThat(journal.get().entries()).containsExactly("flushed");
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Shard.class, types = DataSource.class)
    static class ShardDataSource extends DelegatingDataSource {
        ShardDataSource(Shard shard) {
            super(databaseOf(shard));
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class DataSourcePerShard {
        @Bean
        PlatformTransactionManager transactionManager(DataSource source) {
            return new DataSourceTransactionManager(source);
        }
    }

    @Service
    static class Notes {
        private final JdbcTemplate jdbc;

        Notes(DataSource source) {
            jdbc = new JdbcTemplate(source);
        }

        JdbcTemplate jdbc() {
            return jdbc;
        }
    }

    @Test
    void aPerValueDataSourceTakesPartInTheTransaction() {
        Wiring.of(ShardDataSource.class, DataSourcePerShard.class, Notes.class)
                .runOnce(app -> app.as(A, () -> {
                    JdbcTemplate jdbc = app.get(Notes.class).jdbc();
                    transaction(app).executeWithoutResult(status -> {
                        jdbc.update("insert into note values ('undone')");
                        status.setRollbackOnly();
                    });
                    assertThat(jdbc.queryForList("select text from note", String.class))
                            .isEmpty();
                    return null;
                }));
    }

    @ScopeValue
    record User(String name) {}

    @Service(lifetime = Lifetime.SINGLETON, per = User.class)
    static class Profile {
        String loaded = "nothing";

        Profile(JdbcTemplate jdbc) {
            catchThrowable(() -> loaded = owner(jdbc));
        }
    }

    @Test
    void aSingletonPerUserDoesNotReadItsFirstCallersShard() {
        User ann = new User("ann");
        Wiring.of(Pool.class, Routing.class, Profile.class).runOnce(app -> {
            app.with(new Object[] {A, ann}, () -> transaction(app).execute(status -> app.get(Profile.class)));
            assertThat(app.with(new Object[] {B, ann}, () -> app.get(Profile.class).loaded))
                    .isEqualTo("nothing");
        });
    }

    static class Handler {
        @Async
        @InScope
        public CompletableFuture<String> visit(Shard shard, CompletableFuture<?> gate) {
            gate.join();
            return CompletableFuture.completedFuture("done");
        }
    }

    @Test
    void theCallersContinuationDoesNotQueryTheCalledShard() {
        Wiring.of(Pool.class, Routing.class, Handler.class)
                .runOnce(app -> app.as(A, () -> {
                    CompletableFuture<String> gate = new CompletableFuture<>();
                    CompletableFuture<String> after = app.bean(Handler.class)
                            .visit(B, gate)
                            .thenApply(done -> owner(app.bean(JdbcTemplate.class)))
                            .exceptionally(refused -> "refused");
                    gate.complete("");
                    return assertThat(after.get(10, TimeUnit.SECONDS)).isNotEqualTo("b");
                }));
    }
}
