package dev.autoinject.support;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import org.junit.jupiter.api.Test;

/** A run that is meant for the fast path fails rather than take Spring's path unnoticed. */
class WarmUpTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Sound {}

    @Service
    static class Broken {
        Broken() {
            throw new IllegalStateException("broken");
        }
    }

    private static void assertRefused(Wiring wiring, String reason) {
        assertThatThrownBy(() -> wiring.run(app -> {}))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aServiceThatFailsMustBeNamed() {
        assertRefused(Wiring.of(Broken.class), "failed while warming up");
    }

    @Test
    void aServiceWithoutAPlanMustBeNamed() {
        assertRefused(Wiring.of().with(runner -> runner.withBean(Sound.class, Sound::new)), "Wiring.onSpringsPath");
    }

    @Test
    void whatATestSaysOfAServiceMustBeTrue() {
        assertRefused(Wiring.of(Sound.class).failing(Sound.class), "the failure of");
        assertRefused(Wiring.of(Sound.class).onSpringsPath(Sound.class), "the path of");
        assertRefused(Wiring.of(Sound.class).failing(Broken.class), "the scoped and transient services");
    }
}
