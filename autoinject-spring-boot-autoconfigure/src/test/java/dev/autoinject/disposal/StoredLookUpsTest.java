package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.MapKey;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import jakarta.inject.Provider;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.SerializationUtils;

/** A bean's ways to ask later survive serialisation, as in a stored session. Spring's own are the control. */
class StoredLookUpsTest {
    public interface Counter {
        int next();
    }

    enum Kind {
        VISIT
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Counts {
        Kind value();
    }

    @Service(types = Counter.class)
    @Counts(Kind.VISIT)
    static class Visit implements Counter {
        private int steps;

        @Override
        public int next() {
            return ++steps;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Draft implements Serializable {
        private int edits;

        public int edit() {
            return ++edits;
        }
    }

    static class Clock implements Serializable {
        private int hour;

        public int hour() {
            return ++hour;
        }
    }

    abstract static class Holder implements Serializable {
        abstract Counter counter();
    }

    static class BySpringsProvider extends Holder {
        @Autowired
        ObjectProvider<Counter> provider;

        @Override
        Counter counter() {
            return provider.getObject();
        }
    }

    static class ByProvider extends Holder {
        @Inject
        ObjectProvider<Counter> provider;

        @Override
        Counter counter() {
            return provider.getObject();
        }
    }

    static class ByJakartaProvider extends Holder {
        private Provider<List<Counter>> provider;

        @Inject
        void set(Optional<Provider<List<Counter>>> provider) {
            this.provider = provider.orElseThrow();
        }

        @Override
        Counter counter() {
            return provider.get().get(0);
        }
    }

    static class ByKeyedProviders extends Holder {
        @Inject
        Map<Kind, ObjectProvider<Counter>> providers;

        @Override
        Counter counter() {
            return providers.get(Kind.VISIT).getObject();
        }
    }

    static class BySpringsLazyPoint extends Holder {
        @Autowired
        @Lazy
        Counter counter;

        @Override
        Counter counter() {
            return counter;
        }
    }

    static class ByLazyPoint extends Holder {
        private final Counter counter;

        @Inject
        ByLazyPoint(@Lazy Counter counter) {
            this.counter = counter;
        }

        @Override
        Counter counter() {
            return counter;
        }
    }

    static class ByInjector extends Holder {
        @Inject
        Injector injector;

        @Override
        Counter counter() {
            return injector.get(Counter.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                BySpringsProvider.class,
                ByProvider.class,
                ByJakartaProvider.class,
                ByKeyedProviders.class,
                BySpringsLazyPoint.class,
                ByLazyPoint.class,
                ByInjector.class
            })
    void aCopyReachesEachScopesInstance(Class<? extends Holder> type) {
        Wiring.of(Visit.class, type).runOnce(app -> {
            assertThat(app.inScope(() -> app.bean(type).counter().next())).isEqualTo(1);
            Holder copy = SerializationUtils.clone(SerializationUtils.clone(app.bean(type)));
            for (int request = 0; request < 2; request++) {
                assertThat(app.inScope(() ->
                                app.get(Counter.class).next() + copy.counter().next()))
                        .isEqualTo(3);
            }
        });
    }

    static class Editor implements Serializable {
        @Inject
        @Lazy
        Draft draft;

        @Inject
        @Lazy
        Clock clock;
    }

    @Test
    void aLazyPointTakesItsTransientAlongAndFindsItsSingletonAgain() {
        Wiring.of(Draft.class, Clock.class, Editor.class).runOnce(app -> {
            Editor editor = app.bean(Editor.class);
            assertThat(SerializationUtils.clone(editor).draft.edit()).isEqualTo(1);
            editor.draft.edit();
            editor.clock.hour();
            Editor copy = SerializationUtils.clone(editor);
            assertThat(copy.draft.edit()).isEqualTo(2);
            assertThat(List.of(copy.clock.hour(), editor.clock.hour())).containsExactly(2, 3);
        });
    }
}
