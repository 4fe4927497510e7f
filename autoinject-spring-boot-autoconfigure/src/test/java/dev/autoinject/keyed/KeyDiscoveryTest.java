package dev.autoinject.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.InjectAll;
import dev.autoinject.Lifetime;
import dev.autoinject.MapKey;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Lazy;

class KeyDiscoveryTest {
    enum Way {
        CARD
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Parses {
        Class<?> value();
    }

    interface Parser {}

    @Service(lifetime = Lifetime.SINGLETON, types = Parser.class)
    @Parses(int.class)
    static class IntParser implements Parser {}

    @Service(lifetime = Lifetime.SINGLETON)
    record Parsers(Map<Class<?>, Parser> all, Map<Class<? extends Number>, ObjectProvider<Parser>> numbers) {}

    @Test
    void aPrimitiveClassIsAKey() {
        Wiring.of(IntParser.class, Parsers.class).runOnce(app -> {
            assertThat(app.bean(Parsers.class).all()).containsOnlyKeys(int.class);
            assertThat(app.bean(Parsers.class).numbers()).containsOnlyKeys(int.class);
        });
    }

    record Router(Parsers parsers) implements Parser {}

    static class Routing {
        @Bean
        Parser router(Parsers parsers) {
            return new Router(parsers);
        }
    }

    @Test
    void aBeanWithoutAKeyMayNeedTheHolderOfTheMap() {
        Wiring.of(Parsers.class, IntParser.class, Routing.class)
                .runOnce(app ->
                        assertThat(app.bean(Router.class).parsers().all()).containsOnlyKeys(int.class));
    }

    @InjectAll
    static class Cache {
        Map<Class<?>, Object> byClass;
    }

    static class Options {
        @Inject(required = false)
        Map<Way, Object> byWay;
    }

    static class Unused {
        @Bean
        @Lazy
        Runnable never() {
            throw new IllegalStateException("Nothing asks for this bean");
        }
    }

    @Test
    void aMapThatCanStayUnsetCreatesNoBeans() {
        Wiring.of(Cache.class, Options.class, Unused.class).runOnce(app -> {
            assertThat(app.bean(Cache.class).byClass).isNull();
            assertThat(app.bean(Options.class).byWay).isNull();
        });
    }

    static class Loose {
        @Bean
        Object fees() {
            return Map.of(Way.CARD, 1);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    @DependsOn("fees")
    record Fees(Map<Way, Integer> fees) {}

    @Test
    void aBeanMayTurnOutToBeTheWholeMap() {
        Wiring.of(Loose.class, Fees.class)
                .runOnce(app -> assertThat(app.bean(Fees.class).fees()).containsEntry(Way.CARD, 1));
    }
}
