package dev.autoinject.injector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Service;
import dev.autoinject.Services;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** {@code Services} finds the right context, and keeps none that is closed. */
class StaticAccessTest {
    @Service
    static class Unit extends Tracked {}

    static class Leaf extends Tracked {}

    static class Legacy {
        final Journal journal = Services.get(Journal.class);
        final Unit unit = Services.get(Unit.class);
    }

    @Test
    void servicesUsesTheCurrentScopesContextElseTheNewest() {
        Wiring.of(Unit.class, Legacy.class).runOnce(older -> {
            Wiring.of(Unit.class, Legacy.class).runOnce(newer -> {
                assertThat(newer.bean(Legacy.class).journal).isSameAs(newer.journal());
                assertThat(Services.injector()).isSameAs(newer.injector());
                older.inScope(() -> {
                    assertThat(Services.injectInto(new Leaf()).self())
                            .extracting("journal")
                            .isSameAs(older.journal());
                    assertThat(newer.injector().currentScope()).isEmpty();
                    assertThat(newer.inScope(Services::injector)).isSameAs(newer.injector());
                    return assertThat(newer.inScope(() -> older.get(Unit.class)))
                            .isSameAs(Services.get(Unit.class));
                });
            });
            assertThat(Services.injector()).isSameAs(older.injector());
        });
    }

    @Test
    void aClosedContextIsLetGo() {
        AtomicReference<WeakReference<Object>> factory = new AtomicReference<>();
        Wiring.of(Unit.class, Legacy.class).run(app -> {
            app.inScope(app.bean(Legacy.class).unit::id);
            factory.set(new WeakReference<>(app.context().getAutowireCapableBeanFactory()));
        });
        assertThatThrownBy(Services::injector)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("no application context");
        TestApp.eventually(() -> {
            System.gc();
            assertThat(factory.get().get()).isNull();
        });
    }
}
