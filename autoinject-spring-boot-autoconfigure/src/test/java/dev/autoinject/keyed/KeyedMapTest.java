package dev.autoinject.keyed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.MapKey;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;

class KeyedMapTest {
    enum Way {
        CARD,
        CASH,
        VOUCHER
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Pays {
        Way value();
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Handles {
        Class<?> value();
    }

    interface Payment {
        int id();
    }

    @Service(types = Payment.class)
    @Pays(Way.CARD)
    @Handles(Long.class)
    static class Card extends Tracked implements Payment {}

    @Handles(String.class)
    static class Cash extends Tracked implements Payment {}

    @Pays(Way.VOUCHER)
    static class Voucher extends Tracked implements Payment {}

    @Service(types = Payment.class)
    static class Unkeyed extends Tracked implements Payment {}

    static class Till {
        @Inject
        Map<Way, Payment> payments;

        @Inject
        Map<Way, ObjectProvider<Payment>> providers;

        @Inject
        Map<Class<? extends Number>, jakarta.inject.Provider<Payment>> byNumber;

        @Inject
        Map<String, Payment> byName;

        @Inject(required = false)
        Map<Thread.State, Payment> none;
    }

    static class Beans {
        @Bean
        @Pays(Way.CASH)
        static Cash cash() {
            return new Cash();
        }

        @Bean
        static Payment voucher() {
            return new Voucher();
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Checkout(Map<Class<?>, Payment> payments) {}

    static final Wiring PAYMENTS = Wiring.of(Till.class, Card.class, Unkeyed.class, Beans.class, Checkout.class);

    static void eachKeyHasItsService(Wiring.App app) {
        Till till = app.bean(Till.class);
        assertThat(till.payments).containsOnlyKeys(Way.values());
        assertThat(till.payments.get(Way.VOUCHER)).isInstanceOf(Voucher.class);
        assertThat(till.byNumber).containsOnlyKeys(Long.class);
        assertThat(till.byName).hasSize(4);
        assertThat(till.none).isNull();
        for (int round = 0; round < 3; round++) {
            app.journal().clear();
            assertThat(app.inScope(() -> till.providers.get(Way.CASH).getObject()))
                    .isSameAs(app.bean(Cash.class));
            assertThat(app.log()).isEmpty();
            try (ServiceScope scope = app.injector().openScope()) {
                Payment card = till.providers.get(Way.CARD).getObject();
                assertThat(card).isSameAs(till.byNumber.get(Long.class).get()).isExactlyInstanceOf(Card.class);
                assertThat(till.payments.get(Way.CARD)).isNotSameAs(card).returns(card.id(), Payment::id);
                assertThat(scope.get(Checkout.class).payments())
                        .containsOnly(entry(Long.class, card), entry(String.class, app.bean(Cash.class)));
                assertThat(app.injector().get(new ParameterizedTypeReference<Map<Way, Payment>>() {}))
                        .containsEntry(Way.CARD, card);
            }
        }
        assertThat(app.injector().problems())
                .extracting(WiringProblem::code)
                .containsExactly(Code.UNSATISFIED_OPTIONAL);
    }

    @Test
    void aMapHoldsTheServicesAndBeansThatHaveItsKey() {
        PAYMENTS.run(KeyedMapTest::eachKeyHasItsService);
    }

    @Service
    record Desk(Map<Way, Payment> payments) {}

    @Test
    void aConstantWithoutAServiceIsAWarning() {
        Wiring.of(Desk.class, Card.class)
                .runOnce(app -> assertThat(app.injector().problems())
                        .singleElement()
                        .satisfies(problem -> {
                            assertThat(problem.code()).isEqualTo(Code.MISSING_KEY);
                            assertThat(problem.message()).contains("No Payment has the key Way.CASH or Way.VOUCHER.");
                        }));
    }

    static class Whole {
        @Bean
        static Map<Way, Payment> chosenByHand() {
            return Map.of(Way.CASH, () -> -1);
        }
    }

    @Test
    void aBeanThatIsTheMapWins() {
        Wiring.of(Desk.class, Card.class, Whole.class).run(app -> {
            assertThat(app.inScope(() -> app.get(Desk.class)).payments())
                    .isSameAs(app.context().getBean("chosenByHand"));
            assertThat(app.injector().problems()).isEmpty();
        });
    }

    @MapKey
    @interface Forgotten {
        Way value();
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Named {
        String value();
    }

    @Service(types = Payment.class)
    @Pays(Way.CARD)
    @Forgotten(Way.CASH)
    @Named("other")
    static class OtherCard extends Tracked implements Payment {}

    @Service
    record Labels(Map<Way, String> labels) {}

    @Test
    void everyMistakeIsReportedAtOnceWithItsFix() {
        List<WiringProblem> problems = Wiring.of(Desk.class, Card.class, OtherCard.class, Labels.class)
                .refusal()
                .getProblems();
        List<List<String>> expected = List.of(
                List.of("AMBIGUOUS_SERVICE", "the key Way.CARD", "$Card", "$OtherCard"),
                List.of("INVALID_DECLARATION", "$Forgotten", "add @Retention(RetentionPolicy.RUNTIME)"),
                List.of("INVALID_DECLARATION", "$Named", "one enum constant or one class"),
                List.of("MISSING_SERVICE", "define a @Bean of type Map<Way, String>"));
        expected.forEach(parts -> assertThat(problems)
                .anySatisfy(problem ->
                        assertThat(problem.code() + problem.message()).contains(parts)));
        assertThat(problems).hasSameSizeAs(expected);
    }
}
