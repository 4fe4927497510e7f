package dev.autoinject.doubles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Like a slice, this context has only the classes that it lists. */
@SpringJUnitConfig({MockedPerValueTest.Pool.class, MockedPerValueTest.Settings.class, MockedPerValueTest.Orders.class})
@DirtiesContext
class MockedPerValueTest {
    @ScopeValue
    record Tenant(String id) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool {
        Pool(Tenant tenant) {}

        String name() {
            return "real";
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Settings(Tenant tenant, Pool pool) {}

    @Service
    static class Orders {
        @Inject
        Settings settings;

        String describe() {
            return settings.tenant().id() + " " + settings.pool().name();
        }
    }

    @MockitoBean
    Pool pool;

    @Inject
    Orders orders;

    @Inject
    Injector injector;

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void eachTestPutsItsOwnValueAndAllGetTheMock(String id) {
        when(pool.name()).thenReturn("mock");
        injector.put(new Tenant(id));
        assertThat(orders.describe()).isEqualTo(id + " mock");
    }
}
