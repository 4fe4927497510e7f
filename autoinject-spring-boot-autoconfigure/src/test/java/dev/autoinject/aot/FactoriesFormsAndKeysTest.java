package dev.autoinject.aot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.internal.injection.ImplementedFactory;
import dev.autoinject.support.AheadOfTime;
import dev.autoinject.support.Shop;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.core.ParameterizedTypeReference;

class FactoriesFormsAndKeysTest {
    @Test
    void factoriesFormsAndKeyedMapsWorkFromGeneratedCode() {
        AheadOfTime aot = new AheadOfTime();
        Wiring.of(Shop.classes()).aheadOfTime(aot).runOnce(app -> {
            for (int round = 0; round < 3; round++) {
                assertThat(app.inScope(() -> app.bean(Shop.Front.class).all())).isEqualTo(Shop.ALL);
                assertThat(app.inScope(() -> app.injector()
                                .get(new ParameterizedTypeReference<Shop.Store<Short>>() {})
                                .name()))
                        .isEqualTo("Short/Short!");
            }
            assertThat(app.injector().problems()).isEmpty();
        });
        assertThat(aot.hints())
                .matches(RuntimeHintsPredicates.proxies().forInterfaces(Shop.Exports.class, ImplementedFactory.class))
                .matches(RuntimeHintsPredicates.reflection().onType(Shop.OpenStore.class));
    }
}
