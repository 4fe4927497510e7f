package dev.autoinject.injector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.lang.reflect.Method;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;

class InjectorTest {
    @Service
    static class Unit extends Tracked {}

    static class Loose extends Tracked {
        final Journal byConstructor;

        @Inject
        Unit unit;

        @Value("${name:none}")
        String name;

        Loose(Journal journal) {
            byConstructor = journal;
        }

        @PostConstruct
        void ready() {
            journal.add("ready " + name);
        }

        private String describe(Unit real, @Inject(required = false) Runnable absent) {
            return real.getClass().getSimpleName() + " " + absent;
        }
    }

    @Test
    void createInjectIntoAndInvokeServeObjectsThatSpringDidNotMake() {
        Wiring.of(Unit.class).run(app -> {
            for (int i = 0; i < 2; i++) {
                Loose made = app.inScope(() -> app.injector().create(Loose.class));
                assertThat(made.byConstructor).isSameAs(app.journal());
                app.inScope(() -> assertThat(made.unit.self()).isSameAs(app.get(Unit.class)));
            }
            Loose given = app.injector().injectInto(new Loose(null));
            assertThat(given.unit).isSameAs(app.bean(Unit.class));
            Method describe = Loose.class.getDeclaredMethod("describe", Unit.class, Runnable.class);
            assertThat(app.inScope(() -> app.injector().invoke(given, describe)))
                    .isEqualTo("Unit null");
            assertThat(app.log())
                    .containsExactly("ready none", "closed Unit", "ready none", "closed Unit", "closed Unit");
            assertThat(app.context()).doesNotHaveBean(Loose.class);
            assertThatThrownBy(() -> app.injector().invoke("text", describe))
                    .hasMessageContaining("pass an instance of");
            assertThatThrownBy(() -> app.injector().create(Runnable.class))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("is abstract");
            assertThat(app.injector().find(Runnable.class)).isEmpty();
            assertThat(app.injector().find(Journal.class)).containsSame(app.journal());
        });
    }

    @Test
    void lookUpsSeeASingletonRegisteredAfterStartUp() {
        Wiring.of().runOnce(app -> {
            assertThat(app.injector().find(Duration.class)).isEmpty();
            assertThat(app.injector().getAll(Duration.class)).isEmpty();
            app.context().getBeanFactory().registerSingleton("late", Duration.ZERO);
            assertThat(app.injector().find(Duration.class)).contains(Duration.ZERO);
            assertThat(app.injector().getAll(Duration.class)).containsExactly(Duration.ZERO);
        });
    }
}
