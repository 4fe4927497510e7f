package dev.autoinject.aot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.ImplementedBy;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.AheadOfTime;
import dev.autoinject.support.Jpa;
import dev.autoinject.support.Wiring;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceContextType;
import jakarta.persistence.PersistenceUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.orm.jpa.EntityManagerProxy;

/** Generated definitions have no annotation metadata, and cover only the classes that are beans. */
class SameUnderAotTest {
    @Service
    static class Counter {}

    @Configuration(proxyBeanMethods = false)
    static class Counters {
        @Bean
        @Scope("singleton")
        Counter shared() {
            return new Counter();
        }

        @Bean
        Counter own() {
            return new Counter();
        }
    }

    static class UsesJpa {
        @PersistenceContext
        EntityManager entities;

        @PersistenceUnit
        EntityManagerFactory factory;

        List<Boolean> open() {
            return List.of(entities.isOpen(), factory.isOpen());
        }
    }

    /** Spring 7 generates no code for an extended context, so only a module's factory can make this. */
    static class Made extends UsesJpa {
        @PersistenceContext(type = PersistenceContextType.EXTENDED)
        EntityManager own;
    }

    @ImplementedBy(DefaultArchive.class)
    interface Archive {}

    static class DefaultArchive extends UsesJpa implements Archive {}

    interface Ledger {}

    @Service(types = Ledger.class)
    static class Books extends UsesJpa implements Ledger {}

    @Decorates(Ledger.class)
    static class Audited extends UsesJpa implements Ledger {
        final Ledger inner;

        Audited(Ledger inner) {
            this.inner = inner;
        }
    }

    @Test
    void aBeanMethodKeepsItsScopeAndJpaIsInjectedEverywhere() {
        Wiring wiring = Wiring.of(Counters.class, Jpa.class, Books.class, Audited.class)
                .module(bindings -> bindings.bind(Made.class)
                        .toFactory(injector -> new Made())
                        .lifetime(Lifetime.SCOPED));
        for (Wiring each : List.of(wiring, wiring.aheadOfTime(new AheadOfTime()))) {
            each.runOnce(app -> {
                assertThat(app.context().isSingleton("shared")).isTrue();
                assertThat(app.context().isSingleton("own")).isFalse();
                // The later rounds take the fast path.
                for (int round = 0; round < 3; round++) {
                    Made made;
                    try (ServiceScope scope = app.injector().openScope()) {
                        made = scope.get(Made.class);
                        Audited audited = (Audited) scope.get(Ledger.class);
                        assertThat(List.of(made, audited, audited.inner, scope.get(Archive.class)))
                                .allSatisfy(user ->
                                        assertThat(((UsesJpa) user).open()).containsOnly(true));
                    }
                    assertThat(((EntityManagerProxy) made.own)
                                    .getTargetEntityManager()
                                    .isOpen())
                            .isFalse();
                }
            });
        }
    }
}
