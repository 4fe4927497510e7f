package dev.autoinject.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.CustomAutowireConfigurer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.core.annotation.Order;

/** Features of Spring's that pass through the library's resolver and providers. */
class SpringsOwnRulesHoldTest {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Spare {}

    static class Beans {
        @Bean
        static CustomAutowireConfigurer qualifiers() {
            var configurer = new CustomAutowireConfigurer();
            configurer.setCustomQualifierTypes(Set.of(Spare.class));
            return configurer;
        }

        @Bean
        @Spare
        @Order(2)
        CharSequence second() {
            return new StringBuffer("second");
        }

        @Bean
        @Order(1)
        CharSequence first() {
            return new StringBuffer("first");
        }

        @Bean
        @Lazy
        Supplier<String> sleeper(Journal journal) {
            journal.add("woken");
            return () -> "awake";
        }

        @Bean
        @Scope("prototype")
        Ticket ticket(Integer number) {
            return new Ticket(number);
        }
    }

    record Ticket(int number) {}

    static class Consumer {
        @Inject
        List<CharSequence> ordered;

        @Inject
        ObjectProvider<CharSequence> several;

        @Inject
        ObjectProvider<Journal> one;

        @Inject
        ObjectProvider<Ticket> tickets;

        @Inject
        @Spare
        CharSequence injected;

        @Autowired
        @Spare
        CharSequence autowired;

        @Autowired
        @Lazy
        Supplier<String> lazy;
    }

    private final Wiring wiring = Wiring.of(Beans.class, Consumer.class);

    @Test
    void aBeanMethodsOrderHolds() {
        wiring.runOnce(app -> assertThat(app.bean(Consumer.class).ordered)
                .map(Object::toString)
                .containsExactly("first", "second"));
    }

    @Test
    void aCustomQualifierTypeHolds() {
        wiring.runOnce(app -> {
            assertThat(app.bean(Consumer.class).injected).hasToString("second");
            assertThat(app.bean(Consumer.class).autowired).hasToString("second");
        });
    }

    @Test
    void aProviderAnswersAsSpringsWould() {
        wiring.runOnce(app -> {
            Consumer consumer = app.bean(Consumer.class);
            assertThat(consumer.several.getIfUnique()).isNull();
            assertThat(consumer.one.getIfUnique()).isSameAs(app.journal());
            assertThat(consumer.tickets.getObject(7)).isEqualTo(new Ticket(7));
        });
    }

    @Test
    void springsOwnLazyPointStaysLazy() {
        wiring.runOnce(app -> {
            assertThat(app.log()).isEmpty();
            assertThat(app.bean(Consumer.class).lazy.get()).isEqualTo("awake");
        });
    }
}
