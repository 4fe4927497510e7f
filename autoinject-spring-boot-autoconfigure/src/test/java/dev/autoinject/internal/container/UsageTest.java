package dev.autoinject.internal.container;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.api.Test;

class UsageTest {
    static class Needy {
        @Inject
        Runnable missing;
    }

    @Test
    void anApplicationsClassIsValidatedAlthoughItsPackageLooksLikeInfrastructure() {
        assertThat(Wiring.of(Needy.class).onlyError()).contains("missing");
    }
}
