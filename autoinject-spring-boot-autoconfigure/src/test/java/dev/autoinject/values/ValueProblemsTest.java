package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.support.Wiring;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.CommandLineRunner;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.Lifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.scheduling.annotation.Scheduled;

/** Mistakes with values and per-value singletons show at start-up, with their fix. */
class ValueProblemsTest {
    record Controller(Tenant tenant) {}

    static class OptionalField {
        @Inject
        Optional<Tenant> tenant;
    }

    @Service
    static class StaticField {
        @Inject
        static Tenant tenant;
    }

    static class BeanMethod {
        @Bean
        String name(Tenant tenant) {
            return tenant.id();
        }
    }

    @Scope("prototype")
    static class Prototype {
        @Autowired
        Tenant tenant;
    }

    @Service(lifetime = Lifetime.SINGLETON, per = User.class)
    record OfAnotherValue(Tenant tenant) {}

    @ParameterizedTest
    @ValueSource(
            classes = {
                Controller.class,
                OptionalField.class,
                StaticField.class,
                BeanMethod.class,
                Prototype.class,
                OfAnotherValue.class
            })
    void whatOutlivesAScopeCannotTakeAValue(Class<?> holder) {
        assertThat(Wiring.of(holder).onlyError())
                .startsWith("CAPTIVE_VALUE")
                .contains(holder.getName(), "ObjectProvider<Tenant>");
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Part(Tenant tenant) {}

    record Holder(Part part) {}

    @Test
    void norCanATransientThatASingletonHolds() {
        assertThat(Wiring.of(Part.class, Holder.class).onlyError())
                .startsWith("CAPTIVE_VALUE")
                .contains("Holder", "Part");
    }

    @Test
    void withValidationOffTheSingletonStillGetsNone() {
        assertThatThrownBy(() -> Wiring.of(Controller.class)
                        .properties("autoinject.validation=off")
                        .runOnce(app -> {}))
                .hasMessageContaining("CAPTIVE_VALUE");
    }

    @Service(per = Tenant.class)
    static class Scoped {}

    @Service(lifetime = Lifetime.SINGLETON, per = String.class)
    static class NoValue {}

    @Service(lifetime = Lifetime.SINGLETON, per = User.Member.class)
    static class Subtype {}

    @ScopeValue
    static class Unequal {}

    @Service(lifetime = Lifetime.SINGLETON, per = Unequal.class)
    static class NoEquals {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Timer {
        @Scheduled(fixedDelay = 1000)
        void tick() {}
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Runner implements CommandLineRunner {
        @Override
        public void run(String... arguments) {}
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Started implements Lifecycle {
        @Override
        public void start() {}

        @Override
        public void stop() {}

        @Override
        public boolean isRunning() {
            return false;
        }
    }

    @Service
    record ValueAsService() implements User {}

    @Service
    static class LazyValue {
        @Autowired
        @Lazy
        User user;
    }

    static class TwoArguments {
        @InScope
        void move(Tenant from, Tenant to) {}
    }

    static Stream<Arguments> invalid() {
        return Stream.of(
                Arguments.of(Scoped.class, "add lifetime = Lifetime.SINGLETON"),
                Arguments.of(NoValue.class, "not marked @ScopeValue"),
                Arguments.of(Subtype.class, "write per = User.class"),
                Arguments.of(NoEquals.class, "keeps Object.equals"),
                Arguments.of(Timer.class, "a @Scheduled method"),
                Arguments.of(Runner.class, "a runner"),
                Arguments.of(Started.class, "a Lifecycle"),
                Arguments.of(ValueAsService.class, "remove @Service"),
                Arguments.of(LazyValue.class, "never proxied"),
                Arguments.of(TwoArguments.class, "two of Tenant"));
    }

    @ParameterizedTest
    @MethodSource("invalid")
    void whatCannotWorkAsWrittenIsRefused(Class<?> type, String words) {
        assertThat(Wiring.of(type).onlyError())
                .startsWith("INVALID_DECLARATION")
                .contains(type.getName(), words);
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Prices {
        @Cacheable("prices")
        int shared(String item) {
            return 1;
        }

        @Cacheable(cacheNames = "prices", key = "#root.target.toString() + #item")
        int apart(String item) {
            return 1;
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    @CacheConfig(keyGenerator = "byTenant")
    static class Taxes {
        @Cacheable("taxes")
        int rate() {
            return 1;
        }
    }

    @Test
    void aCacheThatAllValuesShareIsWarnedOf() {
        Wiring.of(Prices.class, Taxes.class)
                .runOnce(app -> assertThat(app.injector().problems())
                        .singleElement()
                        .matches(problem -> problem.code() == WiringProblem.Code.LIFETIME_IGNORED
                                && problem.location().contains("shared")));
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Hen(Egg egg) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Egg(Hen hen) {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    record Farm(Farmer farmer) {}

    @Service
    static class Farmer {
        @Inject
        Farm farm;
    }

    @Test
    void onlyACycleWithinOneSetIsOne() {
        assertThat(Wiring.of(Hen.class, Egg.class).onlyError()).startsWith("CYCLE");
        Wiring.of(Farm.class, Farmer.class)
                .warmedAs(Tenant.A)
                .run(app -> assertThat(app.as(Tenant.A, () -> app.get(Farmer.class).farm))
                        .isNotNull());
    }

    record Market(Farm farm) {}

    @Test
    void aSingletonNeedsAProxyOfIt() {
        assertThat(Wiring.of(Farm.class, Farmer.class, Market.class).onlyError())
                .startsWith("UNPROXYABLE")
                .contains("Market");
    }
}
