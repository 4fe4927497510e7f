package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Database;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class WhoseValueTest {
    record Paid(String by) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Ledger {
        @Inject
        Tenant tenant;

        @Inject
        Journal journal;

        @TransactionalEventListener
        public void on(Paid event) {
            journal.add("event of " + event.by() + " at " + tenant.id());
        }
    }

    @Test
    void aTransactionalEventReachesThePublishersInstance() {
        Wiring.of(Database.class, Ledger.class).runOnce(app -> {
            app.as(
                    Tenant.A,
                    () -> new TransactionTemplate(app.bean(PlatformTransactionManager.class))
                            .execute(status -> app.as(Tenant.B, () -> {
                                app.context().publishEvent(new Paid("b"));
                                return null;
                            })));
            assertThat(app.log()).containsExactly("event of b at b");
        });
    }

    abstract static class Job<T> {
        @Inject
        ObjectProvider<Tenant> current;

        @InScope
        public Tenant runFor(T subject) {
            return current.getObject();
        }
    }

    static class TenantJob extends Job<Tenant> {}

    @Test
    void anInheritedGenericParameterGivesItsValue() {
        Wiring.of(TenantJob.class)
                .runOnce(app -> assertThat(
                                app.as(Tenant.A, () -> app.bean(TenantJob.class).runFor(Tenant.B)))
                        .isEqualTo(Tenant.B));
    }

    @Service
    static class Prices {
        @Inject
        Tenant tenant;

        String list() {
            return "prices of " + tenant.id();
        }
    }

    @Lazy
    static class Catalogue {
        String kept = "nothing";

        Catalogue(Prices prices) {
            catchThrowable(() -> kept = prices.list());
        }
    }

    @Test
    void aLazySingletonSeesNoValueThroughAScopedService() {
        Wiring.of(Prices.class, Catalogue.class).runOnce(app -> {
            app.as(Tenant.A, () -> app.bean(Catalogue.class));
            assertThat(app.as(Tenant.B, () -> app.bean(Catalogue.class).kept)).isEqualTo("nothing");
        });
    }

    interface Named {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Bound implements Named {}

    @Test
    void aModulesBindingKeepsPer() {
        Wiring.of()
                .module(bind -> bind.bind(Named.class).toType(Bound.class))
                .runOnce(app -> assertThat(app.as(Tenant.A, () -> app.get(Named.class)))
                        .isNotSameAs(app.as(Tenant.B, () -> app.get(Named.class)))
                        .isSameAs(app.as(Tenant.A, () -> app.get(Named.class))));
    }

    @Test
    void aModulesSingletonBindingKeepsPer() {
        Wiring.of()
                .module(bind -> bind.bind(Named.class).toType(Bound.class).lifetime(Lifetime.SINGLETON))
                .runOnce(app -> assertThat(app.as(Tenant.A, () -> app.get(Named.class)))
                        .isNotSameAs(app.as(Tenant.B, () -> app.get(Named.class))));
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Store<T> {
        @Inject
        Tenant tenant;

        Tenant tenant() {
            return tenant;
        }
    }

    static class UsesStore {
        @Inject
        Store<String> store;
    }

    @Test
    void anOpenGenericKeepsPer() {
        Wiring.of(Store.class, UsesStore.class).runOnce(app -> {
            Store<String> store = app.bean(UsesStore.class).store;
            assertThat(List.of(app.as(Tenant.A, store::tenant), app.as(Tenant.B, store::tenant)))
                    .containsExactly(Tenant.A, Tenant.B);
        });
    }

    static class Streams {
        @Inject
        ObjectProvider<Tenant> current;

        @InScope
        public Mono<Tenant> of(Tenant tenant) {
            return Mono.fromCallable(current::getObject);
        }
    }

    @Test
    void whatFollowsAnInScopePublisherRunsWithTheCallersValue() {
        Wiring.of(Streams.class).runOnce(app -> {
            Mono<String> both = app.bean(Streams.class)
                    .of(Tenant.B)
                    .map(inner -> inner.id() + " then " + app.get(Tenant.class).id());
            assertThat(app.as(Tenant.A, () -> both.block() + ", " + both.block()))
                    .isEqualTo("b then a, b then a");
        });
    }

    @Test
    void aTransactionalEventReachesItsInstanceAfterThePublishersScope() {
        Wiring.of(Database.class, Ledger.class).runOnce(app -> {
            new TransactionTemplate(app.bean(PlatformTransactionManager.class))
                    .execute(status -> app.as(Tenant.B, () -> {
                        app.context().publishEvent(new Paid("b"));
                        return null;
                    }));
            assertThat(app.log()).containsExactly("event of b at b");
        });
    }

    static class Maker implements FactoryBean<StringBuilder> {
        @Autowired
        ObjectProvider<Tenant> tenant;

        @Override
        public StringBuilder getObject() {
            return new StringBuilder("" + tenant.getIfAvailable());
        }

        @Override
        public Class<?> getObjectType() {
            return StringBuilder.class;
        }
    }

    @Test
    void aFactoryBeansProductSeesNoValue() {
        Wiring.of(Maker.class)
                .runOnce(app -> assertThat(app.as(
                                Tenant.A, () -> app.bean(StringBuilder.class).toString()))
                        .isEqualTo("null"));
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Early {
        @Inject
        Tenant tenant;

        @Async
        public Future<Tenant> later() {
            return CompletableFuture.completedFuture(tenant);
        }

        @Async
        @InScope
        public Future<Tenant> laterFor(Tenant other) {
            return CompletableFuture.completedFuture(tenant);
        }
    }

    @EnableAsync
    static class Asynchronous {}

    @Test
    void asyncMethodsOfAPerValueSingleton() {
        Wiring.of(Asynchronous.class, Early.class)
                .warmedAs(new Tenant("warm"))
                .run(app -> app.as(Tenant.A, () -> {
                    for (Early early : List.of(app.get(Early.class), app.bean(Early.class))) {
                        assertThat(early.later().get()).isEqualTo(Tenant.A);
                        assertThat(early.laterFor(Tenant.B).get()).isEqualTo(Tenant.B);
                    }
                    return null;
                }));
    }

    @Service
    static class ScopedStreams {
        @Inject
        Tenant tenant;

        @InScope
        public Flux<Tenant> of(Tenant other) {
            return Flux.just(tenant);
        }
    }

    @Test
    void anInScopeFluxOfAScopedService() {
        Wiring.of(ScopedStreams.class)
                .runOnce(app -> app.as(Tenant.A, () -> {
                    Flux<String> flux = app.get(ScopedStreams.class)
                            .of(Tenant.B)
                            .map(each -> each.id() + app.get(Tenant.class).id());
                    return assertThat(flux.repeat(2).collectList().block()).containsOnly("ba");
                }));
    }
}
