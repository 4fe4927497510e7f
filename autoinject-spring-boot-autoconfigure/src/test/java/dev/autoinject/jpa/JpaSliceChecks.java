package dev.autoinject.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;

/** Runs as a {@code @DataJpaTest}, with real Hibernate on H2. */
@Import({Note.Author.class, JpaApp.Notebook.class})
@DirtiesContext
abstract class JpaSliceChecks {
    @Inject
    private Injector injector;

    @Inject
    private ApplicationContext context;

    @Test
    void anEntityListenerIsInjectedAndAnEntityUsesServices() {
        for (String user : List.of("first", "second")) {
            try (ServiceScope scope = injector.openScope()) {
                scope.get(Note.Author.class).signIn(user);
                assertThat(scope.get(JpaApp.Notebook.class).write()).isEqualTo(user + " by " + user);
            }
        }
    }

    @Test
    void theSliceLoadsOnlyWhatItImportsAndRaisesNoAlarm() {
        assertThat(context.getBeanNamesForType(Unrelated.class)).isEmpty();
        assertThat(injector.problems()).isEmpty();
    }
}
