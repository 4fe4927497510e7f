package dev.autoinject.validation;

import static dev.autoinject.validation.LooselyTypedBeansTest.reportOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.support.Wiring;
import dev.autoinject.validation.LooselyTypedBeansTest.AnObject;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/** A point that definitions cannot decide is reported as what it is, and only if it is wrong. */
class UndecidedPointsTest {
    interface Payment {}

    @Qualifier("quick")
    static class Card implements Payment {}

    static class Cash implements Payment {}

    static class TwoPayments {
        @Bean
        Payment card() {
            return new Card();
        }

        @Bean
        Payment cash() {
            return new Cash();
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    record Till(Payment payment) {}

    @Service
    record Checkout(Payment payment) {}

    @Service
    record QuickCheckout(@Qualifier("quick") Payment payment) {}

    @Service
    static class Misdeclared {
        @Inject
        final Runnable task = () -> {};
    }

    @Test
    void rivalBeanMethodsAreInAReportThatCannotWait() {
        assertThat(reportOf(TwoPayments.class, Checkout.class, Misdeclared.class))
                .map(WiringProblem::code)
                .containsExactlyInAnyOrder(Code.AMBIGUOUS_SERVICE, Code.INVALID_DECLARATION);
    }

    @Test
    void rivalsAreNotCalledMissingBesideAnUntypedBean() {
        assertThat(reportOf(AnObject.class, TwoPayments.class, Checkout.class, Misdeclared.class))
                .map(WiringProblem::code)
                .containsExactlyInAnyOrder(Code.AMBIGUOUS_SERVICE, Code.INVALID_DECLARATION);
    }

    @Test
    void aQualifierThatAResultMayCarryIsNotCalledMissing() {
        assertThat(reportOf(AnObject.class, TwoPayments.class, QuickCheckout.class, Misdeclared.class))
                .map(WiringProblem::code)
                .containsExactly(Code.INVALID_DECLARATION);
    }

    @Test
    void aSingletonBetweenRivalBeanMethodsFailsWithTheWholeReport() {
        assertThat(reportOf(Till.class, Checkout.class, TwoPayments.class))
                .map(WiringProblem::code)
                .containsExactly(Code.AMBIGUOUS_SERVICE, Code.AMBIGUOUS_SERVICE);
    }

    static class Registrar {
        Registrar(ConfigurableListableBeanFactory beans) {
            beans.registerSingleton("registered", new Cash());
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    record AfterRegistrar(Registrar registrar, Payment payment) {}

    static class NeverNeeded {
        @Bean
        @Lazy
        Object remote() {
            throw new IllegalStateException("unreachable");
        }
    }

    @Test
    void whatAnEarlierDependencyRegistersServesALaterOne() {
        for (Class<?> untyped : new Class<?>[] {AnObject.class, NeverNeeded.class}) {
            Wiring.of(untyped, AfterRegistrar.class, Registrar.class)
                    .runOnce(app ->
                            assertThat(app.bean(AfterRegistrar.class).payment()).isInstanceOf(Cash.class));
        }
    }
}
