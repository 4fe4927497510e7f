package dev.autoinject.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.autoinject.support.Wiring;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Runs a scenario with the fast path off and on. Nothing is warmed up, so the scenario decides what the first instance shows. */
final class BothPaths {
    private BothPaths() {}

    /** Returns the journal, which must be the same both times. */
    static List<String> journalOf(Wiring wiring, Wiring.ContextTest scenario) {
        List<List<String>> journals = new ArrayList<>();
        for (boolean fast : List.of(false, true)) {
            wiring.properties("autoinject.fast-path=" + fast).runOnce(app -> {
                scenario.accept(app);
                journals.add(app.log());
            });
        }
        assertThat(journals.get(1)).as("on the fast path").isEqualTo(journals.get(0));
        return journals.get(0);
    }

    /** Notes something of five instances, each from a scope of its own: enough for a plan and for its advice to be replayed. */
    static <T> void note(Wiring.App app, Class<T> type, Function<T, Object> view) {
        for (int i = 0; i < 5; i++) {
            app.journal().add(app.inScope(() -> String.valueOf(view.apply(app.get(type)))));
        }
    }

    static DefaultListableBeanFactory beanFactory(Wiring.App app) {
        return (DefaultListableBeanFactory) app.context().getBeanFactory();
    }

    static void assertCollected(WeakReference<?> reference) {
        await().pollDelay(Duration.ZERO).untilAsserted(() -> {
            System.gc();
            assertThat(reference.get()).isNull();
        });
    }
}
