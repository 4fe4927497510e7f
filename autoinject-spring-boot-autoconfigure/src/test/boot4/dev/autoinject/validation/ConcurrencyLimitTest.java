package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.api.Test;
import org.springframework.resilience.annotation.ConcurrencyLimit;

class ConcurrencyLimitTest {
    @Service
    static class OnMethod {
        @ConcurrencyLimit(1)
        void print() {}
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    @ConcurrencyLimit(1)
    static class OnClass {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class Shared extends OnMethod {}

    @Test
    void aLimitThatEachInstanceCountsApartIsWarnedOf() {
        Wiring.of(OnMethod.class, OnClass.class, Shared.class)
                .runOnce(app -> assertThat(app.injector().problems())
                        .allMatch(problem -> problem.code() == WiringProblem.Code.LIFETIME_IGNORED)
                        .map(WiringProblem::location)
                        .containsExactly(OnClass.class.getName(), OnMethod.class.getName() + ".print()"));
    }
}
