package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import jakarta.inject.Provider;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.util.SerializationUtils;

/** Who ends with the scope takes a value itself, and everyone else asks a provider. */
class TakingValuesTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    record Part(Tenant tenant) {}

    @Service
    static class Orders {
        final Tenant byConstructor;

        @Inject
        Part part;

        @Autowired
        Tenant bySpring;

        @Autowired
        Optional<Tenant> optionalBySpring;

        @Inject(required = false)
        User user;

        @Autowired(required = false)
        User userBySpring;

        Orders(Tenant tenant) {
            byConstructor = tenant;
        }

        List<Object> all() {
            return Arrays.asList(
                    byConstructor, part.tenant(), bySpring, optionalBySpring.orElseThrow(), user, userBySpring);
        }
    }

    @Test
    void aScopedServiceAndItsTransientsTakeTheirScopesValue() {
        Wiring.of(Orders.class, Part.class).warmedAs(Tenant.A).run(app -> {
            Orders proxy = app.bean(Orders.class);
            assertThat(app.as(Tenant.B, proxy::all))
                    .containsExactly(Tenant.B, Tenant.B, Tenant.B, Tenant.B, null, null);
            assertThat(app.with(new Object[] {Tenant.A, User.ANN}, proxy::all))
                    .containsExactly(Tenant.A, Tenant.A, Tenant.A, Tenant.A, User.ANN, User.ANN);
            assertThat(app.as(Tenant.B, () -> app.get(Part.class).tenant())).isSameAs(Tenant.B);
        });
    }

    @Test
    void aMissingValueIsNamedWithWhoNeededItAndHowToGiveIt() {
        Wiring.of(Orders.class, Part.class)
                .warmedAs(Tenant.A)
                .run(app -> assertThatIllegalStateException()
                        .isThrownBy(() -> app.inScope(() -> app.get(Orders.class)))
                        .withMessageContainingAll(
                                Tenant.class.getName(),
                                Orders.class.getName(),
                                "Injector.put",
                                "openScope",
                                "@InScope"));
    }

    @Service
    record Made(Tenant tenant) {}

    static class Config {
        @Bean
        Made made(Tenant tenant) {
            return new Made(tenant);
        }
    }

    @Test
    void aScopedServicesBeanMethodTakesIt() {
        Wiring.of(Config.class)
                .warmedAs(Tenant.A)
                .run(app -> assertThat(
                                app.as(Tenant.B, () -> app.get(Made.class).tenant()))
                        .isSameAs(Tenant.B));
    }

    static class Router {
        final ObjectProvider<Tenant> springs;

        @Inject
        ObjectProvider<Tenant> ours;

        @Inject
        Provider<Tenant> oursJakarta;

        @Autowired
        Provider<Tenant> springsJakarta;

        Router(ObjectProvider<Tenant> springs) {
            this.springs = springs;
        }
    }

    static class Master {
        @Bean
        Tenant master() {
            return new Tenant("master");
        }
    }

    @Test
    void aProviderGivesTheCurrentValueAndNeverABean() {
        Wiring.of(Router.class, Master.class).runOnce(app -> {
            Router router = app.bean(Router.class);
            for (ObjectProvider<Tenant> provider : List.of(router.ours, router.springs)) {
                assertThat(app.<Tenant>as(Tenant.A, provider::getObject)).isSameAs(Tenant.A);
                assertThat(app.<Tenant>as(Tenant.B, provider::getIfAvailable)).isSameAs(Tenant.B);
                assertThat(app.as(Tenant.B, () -> provider.stream().toList())).containsExactly(Tenant.B);
                assertThat(provider.getIfAvailable()).isNull();
                assertThat(provider.stream()).isEmpty();
                assertThat(app.<Tenant>inScope(provider::getIfUnique)).isNull();
                assertThatIllegalStateException()
                        .isThrownBy(provider::getObject)
                        .withMessageContainingAll(Router.class.getName(), "Injector.put");
            }
            for (Provider<Tenant> provider : List.of(router.oursJakarta, router.springsJakarta)) {
                assertThat(app.<Tenant>as(Tenant.A, provider::get)).isSameAs(Tenant.A);
                assertThatIllegalStateException()
                        .isThrownBy(() -> app.<Tenant>inScope(provider::get))
                        .withMessageContaining("the scope has none");
            }
        });
    }

    record Admin(@Qualifier("master") Tenant master, List<Tenant> all) {}

    @Test
    void aQualifiedOrPluralPointTakesBeans() {
        Wiring.of(Admin.class, Master.class, Router.class).runOnce(app -> {
            assertThat(app.bean(Admin.class).master().id()).isEqualTo("master");
            assertThat(app.bean(Admin.class).all()).hasSize(1);
        });
    }

    @Service
    record MembersOnly(Optional<User.Member> member) {}

    @Test
    void aPointOfASubtypeTakesOnlyThat() {
        Wiring.of(MembersOnly.class).run(app -> {
            assertThat(app.as(User.ANN, () -> app.get(MembersOnly.class).member()))
                    .isPresent();
            assertThat(app.as(new User.Guest(), () -> app.get(MembersOnly.class).member()))
                    .isEmpty();
        });
    }

    static class Loose {
        @Inject
        Tenant tenant;
    }

    @Test
    void whatMayBeKeptIsRefusedAtRunTime() {
        Wiring.of(Part.class)
                .warmedAs(Tenant.A)
                .run(app -> app.as(Tenant.A, () -> {
                    for (Runnable use : List.<Runnable>of(
                            () -> app.injector().injectInto(new Loose()),
                            () -> app.injector().create(Loose.class),
                            () -> app.context().getAutowireCapableBeanFactory().createBean(Loose.class),
                            () -> app.bean(Part.class))) {
                        assertThatThrownBy(use::run).hasStackTraceContaining("CAPTIVE_VALUE");
                    }
                    return null;
                }));
    }

    @Test
    void aStoredProviderFollowsTheScopeThatReadsIt() {
        Wiring.of(Router.class).runOnce(app -> {
            ObjectProvider<?> copy =
                    (ObjectProvider<?>) SerializationUtils.clone((Serializable) app.bean(Router.class).ours);
            assertThat(app.<Object>as(Tenant.B, copy::getObject)).isSameAs(Tenant.B);
        });
    }
}
