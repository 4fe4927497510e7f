package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import dev.autoinject.InScope;
import dev.autoinject.Injector;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.support.Database;
import dev.autoinject.support.Wiring;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.scheduling.annotation.Async;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A value that selects the database cannot change while the old database is in use on the thread. */
class DatabaseSwitchTest {
    @ScopeValue(selectsDatabase = true)
    record Shard(int number) {}

    static class Jobs {
        @InScope
        void now(Shard shard) {}

        @Async
        @InScope
        Future<String> later(Shard shard) {
            return CompletableFuture.completedFuture("done");
        }
    }

    @Service
    static class ScopedJobs extends Jobs {}

    @ParameterizedTest
    @ValueSource(classes = {Jobs.class, ScopedJobs.class})
    void onlyAChangeOnTheTransactionsOwnThreadIsRefused(Class<? extends Jobs> type) {
        Wiring.of(Database.class, GivingValuesTest.Pool.class, type).run(app -> {
            Injector injector = app.injector();
            Jobs jobs = app.bean(type);
            TransactionTemplate transaction = new TransactionTemplate(app.bean(PlatformTransactionManager.class));
            app.as(
                    new Shard(1),
                    () -> transaction.execute(status -> {
                        for (Runnable change : List.<Runnable>of(
                                () -> injector.openScope(new Shard(2)),
                                () -> jobs.now(new Shard(2)),
                                () -> jobs.now(null))) {
                            assertThatIllegalStateException()
                                    .isThrownBy(change::run)
                                    .withMessageContainingAll(Shard.class.getName(), "JDBC connection");
                        }
                        injector.put(new Shard(1));
                        injector.put(Tenant.A);
                        injector.openScope(new Shard(1)).close();
                        injector.detachedScope(new Shard(2)).close();
                        jobs.now(new Shard(1));
                        return assertThat(jobs.later(new Shard(2))).succeedsWithin(Duration.ofSeconds(10));
                    }));
            app.inScope(() -> transaction.execute(
                    status -> assertThatIllegalStateException().isThrownBy(() -> injector.put(new Shard(1)))));
            await().until(() -> app.openScopes() == 0);
        });
    }
}
