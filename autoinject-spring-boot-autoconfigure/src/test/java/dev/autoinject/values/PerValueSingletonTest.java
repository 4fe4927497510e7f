package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Decorates;
import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.event.EventListener;

/** One instance for each value, which holds nothing of the scope that first needed it. */
class PerValueSingletonTest {
    @Service
    static class Caller {
        @Inject(required = false)
        User user;

        User user() {
            return user;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Connection(Tenant tenant, Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("closed connection " + tenant.id());
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Settings(Tenant tenant) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool implements AutoCloseable {
        @Inject
        Settings settings;

        @Inject
        Connection connection;

        @Inject
        Caller caller;

        @Inject
        ObjectProvider<User> user;

        @Inject
        ObjectProvider<Tenant> tenant;

        @Inject
        Journal journal;

        @PostConstruct
        void open() {
            journal.add("opened " + tenant.getObject().id() + " as " + user.getIfAvailable() + " " + caller.user());
        }

        Settings settings() {
            return settings;
        }

        Tenant tenant() {
            return settings.tenant();
        }

        User user() {
            return caller.user();
        }

        @InScope
        Tenant tenantOf(Tenant other) {
            return tenant();
        }

        @EventListener
        void on(String event) {
            journal.add(event + " at " + tenant().id());
        }

        @Override
        public void close() {
            journal.add("closed " + tenant.getObject().id() + " as " + user.getIfAvailable());
        }
    }

    record Front(Pool pool) {}

    @Service
    record Orders(Pool pool) {}

    private static Wiring shop(Class<?>... more) {
        return Wiring.of(Stream.concat(
                                Stream.of(
                                        Caller.class,
                                        Connection.class,
                                        Settings.class,
                                        Pool.class,
                                        Front.class,
                                        Orders.class),
                                Stream.of(more))
                        .toArray(Class<?>[]::new))
                .warmedAs(new Tenant("warm"));
    }

    @Test
    void scopesWithEqualValuesShareAnInstance() {
        shop().run(app -> {
            Pool first = app.as(Tenant.A, () -> app.get(Pool.class));
            assertThat(app.as(
                            new Tenant("secret-a"), () -> app.get(Orders.class).pool()))
                    .isSameAs(first);
            assertThat(app.as(Tenant.B, () -> app.get(Pool.class))).isNotSameAs(first);
            assertThat(first.settings()).isSameAs(app.as(Tenant.A, () -> app.get(Settings.class)));
            assertThat(app.openScopes()).isZero();
        });
    }

    @Test
    void aSingletonsProxyFollowsTheCurrentValue() {
        shop().run(app -> {
            Pool proxy = app.bean(Front.class).pool();
            assertThat(List.of(app.as(Tenant.A, proxy::tenant), app.as(Tenant.B, proxy::tenant)))
                    .containsExactly(Tenant.A, Tenant.B);
            assertThat(app.as(Tenant.A, () -> proxy.tenantOf(Tenant.B))).isEqualTo(Tenant.B);
            assertThatIllegalStateException()
                    .isThrownBy(proxy::tenant)
                    .withMessageContainingAll(Pool.class.getName(), Tenant.class.getName());
            assertThatIllegalStateException()
                    .isThrownBy(() -> app.inScope(proxy::tenant))
                    .withMessageContaining("the scope has none");
            assertThat(app.inScope(proxy::toString)).contains("no value");
        });
    }

    @Test
    void itIsMadeAndDisposedWithItsOwnValueAndNoOther() {
        shop().run(app -> {
            Pool proxy = app.bean(Front.class).pool();
            assertThat(app.with(new Object[] {Tenant.A, User.ANN}, proxy::user)).isSameAs(User.ANN);
            assertThat(app.as(Tenant.A, proxy::user)).isNull();
            app.with(new Object[] {Tenant.B, User.ANN}, () -> {
                app.injector().evict(Tenant.A);
                return null;
            });
            assertThat(app.log())
                    .containsExactly(
                            "opened secret-a as null null", "closed secret-a as null", "closed connection secret-a");
        });
    }

    @Test
    void anEventReachesThePublishersInstance() {
        shop().run(app -> {
            app.as(Tenant.B, () -> {
                app.context().publishEvent("paid");
                return null;
            });
            assertThat(app.log()).contains("paid at secret-b");
            assertThatIllegalStateException().isThrownBy(() -> app.context().publishEvent("lost"));
        });
    }

    @Lazy
    static class Cache {
        final Throwable failure;

        Cache(Pool pool) {
            failure = catchThrowable(pool::tenant);
        }
    }

    @Test
    void aSingletonThatIsBeingMadeCannotReachItsFirstCallersInstance() {
        shop(Cache.class)
                .run(app -> app.as(Tenant.A, () -> {
                    app.get(Pool.class);
                    return assertThat(app.bean(Cache.class).failure)
                            .hasMessageContaining("a singleton is being created");
                }));
    }

    static class Trouble {
        final CountDownLatch creating = new CountDownLatch(1);
        final CountDownLatch release = new CountDownLatch(1);
        final AtomicInteger attempts = new AtomicInteger();
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Slow {
        Slow(Tenant tenant, Trouble trouble) throws InterruptedException {
            trouble.attempts.incrementAndGet();
            if (tenant.equals(Tenant.A)) {
                trouble.creating.countDown();
                trouble.release.await();
            }
        }
    }

    @Test
    @Timeout(30)
    void racingScopesMakeOneInstanceAndHoldUpNoOtherValue() {
        Wiring.of(Trouble.class, Slow.class).runOnce(app -> {
            Trouble trouble = app.bean(Trouble.class);
            List<CompletableFuture<Slow>> racing = Stream.generate(() -> CompletableFuture.supplyAsync(
                            () -> app.as(Tenant.A, () -> app.get(Slow.class)), task -> new Thread(task).start()))
                    .limit(4)
                    .toList();
            trouble.creating.await();
            assertThat(app.as(Tenant.B, () -> app.get(Slow.class))).isNotNull();
            trouble.release.countDown();
            assertThat(racing.stream().map(CompletableFuture::join).distinct()).hasSize(1);
            assertThat(trouble.attempts).hasValue(2);
        });
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Flaky {
        Flaky(Connection connection, Trouble trouble) {
            if (trouble.attempts.incrementAndGet() == 1) {
                throw new IllegalArgumentException("down");
            }
        }
    }

    @Test
    void aFailedCreationDisposesItsTransientsAndIsTriedAgain() {
        Wiring.of(Trouble.class, Flaky.class, Connection.class)
                .runOnce(app -> app.as(Tenant.A, () -> {
                    assertThatThrownBy(() -> app.get(Flaky.class)).hasRootCauseMessage("down");
                    assertThat(app.log()).containsExactly("closed connection secret-a");
                    return assertThat(app.get(Flaky.class)).isNotNull();
                }));
    }

    interface Rates {
        String source();
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class, types = Rates.class)
    record OwnRates(Tenant tenant) implements Rates {
        @Override
        public String source() {
            return tenant.id();
        }
    }

    @Decorates(Rates.class)
    record CachedRates(Rates inner, Tenant tenant) implements Rates {
        @Override
        public String source() {
            return inner.source() + " cached for " + tenant.id();
        }
    }

    @Test
    void itsDecoratorsBelongToTheSameValue() {
        Wiring.of(OwnRates.class, CachedRates.class)
                .warmedAs(Tenant.A)
                .run(app -> assertThat(app.as(Tenant.B, app.bean(Rates.class)::source))
                        .isEqualTo("secret-b cached for secret-b"));
    }
}
