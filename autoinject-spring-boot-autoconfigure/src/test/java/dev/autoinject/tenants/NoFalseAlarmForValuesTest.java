package dev.autoinject.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Assisted;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import jakarta.annotation.Resource;
import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Scope;

class NoFalseAlarmForValuesTest {
    @Scope("prototype")
    static class Export {
        final Tenant tenant;

        Export(Tenant tenant) {
            this.tenant = tenant;
        }
    }

    @Test
    void aPrototypeMayBeGivenAValueAsAnArgument() {
        Wiring.of(Export.class)
                .runOnce(app -> assertThat(app.context().getBean(Export.class, Tenant.B).tenant)
                        .isEqualTo(Tenant.B));
    }

    @Test
    void thatPrototypeWorksOnceValidationOnlyWarns() {
        Wiring.of(Export.class)
                .properties("autoinject.validation=warn")
                .runOnce(app -> assertThat(app.context().getBean(Export.class, Tenant.B).tenant)
                        .isEqualTo(Tenant.B));
    }

    @ConfigurationProperties("shop")
    record ShopProperties(Tenant fallback) {}

    @EnableConfigurationProperties(ShopProperties.class)
    static class Props {}

    @Test
    void propertiesMayNameAValue() {
        Wiring.of(Props.class)
                .properties("shop.fallback.id=b")
                .runOnce(app ->
                        assertThat(app.bean(ShopProperties.class).fallback()).isEqualTo(Tenant.B));
    }

    interface TaskFactory {
        Task of(Tenant tenant);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = TaskFactory.class)
    record Task(@Assisted Tenant tenant) {}

    static class UsesFactory {
        @Inject
        TaskFactory tasks;
    }

    record Plain(Tenant tenant) {}

    @Test
    void anAssistedValueIsTheArgument() {
        Wiring.of(Task.class, UsesFactory.class).runOnce(app -> {
            assertThat(app.as(
                            Tenant.A,
                            () -> app.bean(UsesFactory.class).tasks.of(Tenant.B).tenant()))
                    .isEqualTo(Tenant.B);
            assertThat(app.injector().create(Plain.class, Tenant.B).tenant()).isEqualTo(Tenant.B);
        });
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Settings(Tenant tenant) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Every {
        @Autowired
        Tenant a;

        @Resource
        Tenant b;

        @Autowired
        Optional<Tenant> c;

        @Autowired(required = false)
        Tenant d;

        @Autowired
        Settings e;

        @Resource
        Settings f;

        @Autowired
        Optional<Settings> g;

        @Autowired
        List<Settings> h;

        @Autowired
        Provider<Tenant> i;

        @Autowired
        ObjectFactory<Tenant> j;

        @Autowired
        ObjectProvider<Optional<Tenant>> k;

        @Resource
        Optional<Tenant> l;

        final Optional<Tenant> m;

        Every(Optional<Tenant> m) {
            this.m = m;
        }

        List<Tenant> all() {
            return List.of(
                    a,
                    b,
                    c.get(),
                    d,
                    e.tenant(),
                    f.tenant(),
                    g.get().tenant(),
                    h.get(0).tenant(),
                    i.get(),
                    j.getObject(),
                    k.getObject().get(),
                    l.get(),
                    m.get());
        }
    }

    @Test
    void springsPointsInAPerValueSingleton() {
        Wiring.of(Settings.class, Every.class).runOnce(app -> {
            for (int i = 0; i < 40; i++) {
                Tenant tenant = new Tenant("t" + i);
                assertThat(app.as(tenant, () -> app.get(Every.class).all())).containsOnly(tenant);
            }
        });
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Inherits {
        Inherits(Tenant tenant, Injector injector) {
            if (!tenant.equals(Tenant.A)) {
                try (ServiceScope scope = injector.openScope(Tenant.A)) {
                    scope.get(Inherits.class);
                }
            }
        }
    }
}
