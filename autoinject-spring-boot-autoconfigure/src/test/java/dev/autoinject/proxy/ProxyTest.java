package dev.autoinject.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.librarytwo.OtherBase;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class ProxyTest {
    @Service
    static class Basket extends OtherBase.WithProtected {
        public String owner = "nobody";

        @com.fasterxml.jackson.annotation.JsonProperty
        private int items;

        private Basket() {}

        int add() {
            return ++items;
        }

        public void fail() throws IOException {
            throw new IOException("as it was");
        }

        @Override
        public String toString() {
            return "basket of " + items;
        }
    }

    @Service
    static class Wide extends AbstractList<Long> implements Function<Long, Long> {
        private final List<Long> values = new ArrayList<>();

        @Override
        public Long get(int index) {
            return values.get(index);
        }

        @Override
        public int size() {
            return values.size();
        }

        @Override
        public Long apply(Long value) {
            values.add(value);
            return value;
        }

        double sum(long a, double b, int... rest) {
            return a + b + rest.length + size();
        }

        protected long guarded(long a, boolean b, char c) {
            return b ? a + c + size() : 0;
        }
    }

    @Test
    void aProxyForwardsPrimitivesVarargsBridgesAndInheritedMethods() {
        Wiring.of(Wide.class).run(app -> {
            Wide proxy = app.bean(Wide.class);
            try (ServiceScope scope = app.injector().openScope()) {
                assertThat(proxy.andThen(value -> value + 1).apply(4L)).isEqualTo(5);
                assertThat(proxy.stream()).containsExactly(4L);
                assertThat(proxy.sum(1, 0.5, 7, 7)).isEqualTo(4.5);
                assertThat(proxy.guarded(1, true, 'a')).isEqualTo(99);
            }
            assertThat(app.inScope(proxy::isEmpty)).isTrue();
        });
    }

    static class Shop {
        @Inject
        static Basket shared;

        @Inject
        Basket basket;

        @Autowired
        Basket springs;
    }

    @Test
    void aProxyForwardsEveryMethodToTheCurrentScope() {
        Wiring.of(Basket.class, Shop.class).run(app -> {
            Shop shop = app.bean(Shop.class);
            for (int scope = 0; scope < 2; scope++) {
                assertThat(app.inScope(() -> List.of(
                                shop.basket.add(),
                                shop.springs.add(),
                                Shop.shared.add(),
                                app.get(Basket.class).add())))
                        .containsExactly(1, 2, 3, 4);
            }
            assertThat(app.inScope(() -> OtherBase.WithProtected.read(shop.basket)))
                    .isEqualTo("own");
            assertThat(app.inScope(shop.basket::toString)).isEqualTo("basket of 0");
            app.inScope(() -> assertThatThrownBy(shop.basket::fail)
                    .isExactlyInstanceOf(IOException.class)
                    .hasMessage("as it was"));
        });
    }

    @Test
    void withNoScopeAProxyAnswersObjectsMethodsAndExplainsTheRest() {
        Wiring.of(Basket.class, Shop.class).run(app -> {
            Basket proxy = app.bean(Shop.class).basket;
            assertThat(proxy.toString()).contains(Basket.class.getName());
            assertThat(proxy.equals(proxy)).isTrue();
            assertThat(proxy.equals("other")).isFalse();
            assertThat(proxy.hashCode()).isEqualTo(app.inScope(proxy::hashCode));
            assertThatThrownBy(proxy::add)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll(Basket.class.getName(), "@InScope", "openScope()", "wrap(task)");
            assertThatThrownBy(() -> app.get(Basket.class))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("no scope is open");
        });
    }

    @Service
    static class FinalSetter {
        String value;

        final void setValue(String value) {
            this.value = value;
        }
    }

    static class Leaky {
        @Inject
        FinalSetter setter;
    }

    static class SpringsLeaky {
        SpringsLeaky(FinalSetter setter) {}
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Carrier(FinalSetter setter) {}

    static class LeakyThroughATransient {
        @Inject
        Carrier carrier;
    }

    @ParameterizedTest
    @ValueSource(strings = {"fail", "warn", "off"})
    void aFinalMethodIsRefusedInEveryMode(String mode) {
        for (Class<?> holder : List.of(Leaky.class, SpringsLeaky.class, LeakyThroughATransient.class)) {
            assertThat(Wiring.of(FinalSetter.class, Carrier.class, holder)
                            .properties("autoinject.validation=" + mode)
                            .onlyError())
                    .contains("UNPROXYABLE", "FinalSetter.setValue()", "remove final");
        }
    }

    @Service
    record Inside(FinalSetter setter, Carrier carrier) {}

    @Test
    void aClassThatNobodyNeedsAProxyOfMayBeAnything() {
        Wiring.of(FinalSetter.class, Carrier.class, Inside.class)
                .run(app -> app.inScope(() -> {
                    Inside inside = app.get(Inside.class);
                    return assertThat(inside.setter())
                            .isSameAs(inside.carrier().setter())
                            .isSameAs(app.bean(FinalSetter.class))
                            .isExactlyInstanceOf(FinalSetter.class);
                }));
    }

    @Service
    static class ForeignPackagePrivate extends OtherBase {}

    static class HoldsForeign {
        @Inject
        ForeignPackagePrivate held;
    }

    @Test
    void aMethodThatNoProxyCanOverrideIsRefused() {
        assertThat(Wiring.of(ForeignPackagePrivate.class, HoldsForeign.class).onlyError())
                .contains("UNPROXYABLE", "make OtherBase.packagePrivate() protected");
    }

    interface Ledger {
        boolean inTransaction();
    }

    @Service(types = Ledger.class)
    static class SqlLedger implements Ledger {
        @Override
        @Transactional
        public boolean inTransaction() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    @EnableTransactionManagement
    static class ByInterface {
        @Inject
        Ledger ledger;

        @Bean
        static PlatformTransactionManager transactionManager() {
            return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        }
    }

    @Test
    void worksInFrontOfInterfaceBasedAdvice() {
        Wiring.of(SqlLedger.class, ByInterface.class).run(app -> {
            assertThat(app.inScope(() -> AopUtils.isJdkDynamicProxy(app.get(Ledger.class))))
                    .isTrue();
            assertThat(app.inScope(app.bean(ByInterface.class).ledger::inTransaction))
                    .isTrue();
        });
    }

    @Service
    static class Session extends Tracked {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Helper extends Tracked {
        @Inject
        Session session;
    }

    @Lazy
    @Service(lifetime = Lifetime.SINGLETON)
    static class LateSingleton {
        final Session lookedUp;

        @Inject
        Session ours;

        @Autowired
        Optional<Session> springs;

        @Inject
        Helper helper;

        @Autowired
        Helper springsHelper;

        LateSingleton(Injector injector) {
            lookedUp = injector.get(Session.class);
        }
    }

    @Service
    static class Trigger {
        @Inject
        LateSingleton singleton;

        @Inject
        Session ours;

        @Autowired
        Session springs;
    }

    @Test
    void aSingletonFirstCreatedInAScopeKeepsNothingOfIt() {
        Wiring.of(Session.class, Helper.class, LateSingleton.class, Trigger.class)
                .runOnce(app -> {
                    LateSingleton singleton = app.inScope(() -> {
                        Trigger trigger = app.get(Trigger.class);
                        assertThat(trigger.ours).isSameAs(trigger.springs).isSameAs(app.get(Session.class));
                        return trigger.singleton;
                    });
                    assertThat(app.log()).containsExactly("closed Session");
                    app.inScope(() -> assertThat(Stream.of(
                                    singleton.ours,
                                    singleton.springs.orElseThrow(),
                                    singleton.lookedUp,
                                    singleton.helper.session,
                                    singleton.springsHelper.session))
                            .map(Session::self)
                            .containsOnly(app.get(Session.class)));
                    app.context().close();
                    assertThat(List.of(singleton.helper.closes(), singleton.springsHelper.closes()))
                            .containsOnly(1);
                });
    }

    @Service
    static class Order extends Tracked {
        @Inject
        Catalogue catalogue;
    }

    @Lazy
    static class Catalogue {
        final Order byConstructor;

        @Autowired
        List<Order> all;

        Catalogue(Order byConstructor) {
            this.byConstructor = byConstructor;
        }
    }

    @Test
    void aLazySingletonMayHoldTheScopedServiceThatFirstNeedsIt() {
        Wiring.of(Order.class, Catalogue.class).runOnce(app -> {
            for (int i = 0; i < 3; i++) {
                app.inScope(() -> {
                    Order order = app.get(Order.class);
                    assertThat(order.catalogue.byConstructor.self()).isSameAs(order);
                    assertThat(order.catalogue.all.get(0).self()).isSameAs(order);
                    return null;
                });
            }
        });
    }
}
