package dev.autoinject.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InjectAll;
import dev.autoinject.Lifetime;
import dev.autoinject.NoInject;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A class can have its fields injected without marking each. */
class InjectAllTest {
    @InjectAll
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Everything {
        static Journal shared;
        final Journal fixed = null;
        Journal filled;
        Journal preset = new Journal();

        @NoInject
        Journal exempt;

        Runnable noService;
        List<Runnable> noServices;
        List<Journal> journals;
        String text;
        Everything next;
    }

    @Test
    void injectAllFillsTheNullFieldsThatHaveAService() {
        Wiring.of(Everything.class)
                .with(runner -> runner.withBean(String.class, () -> "a bean"))
                .run(app -> {
                    Everything all = app.get(Everything.class);
                    assertThat(all).hasAllNullFieldsOrPropertiesExcept("filled", "preset", "journals");
                    assertThat(Everything.shared).isNull();
                    assertThat(all.journals).containsExactly(all.filled);
                    assertThat(all.preset).isNotSameAs(app.journal());
                });
    }
}
