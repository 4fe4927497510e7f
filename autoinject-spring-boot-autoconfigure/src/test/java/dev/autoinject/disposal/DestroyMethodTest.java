package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;

/** A named destroy method is called as Spring calls a singleton's. */
class DestroyMethodTest {
    @Service
    record Channel(Journal journal) {
        public void stop(boolean force) {
            journal.add("stopped " + force);
        }
    }

    static class AsSingleton {
        @org.springframework.context.annotation.Scope("singleton")
        @Bean(destroyMethod = "stop")
        Channel channel(Journal journal) {
            return new Channel(journal);
        }
    }

    static class AsScoped {
        @Bean(destroyMethod = "stop")
        Channel channel(Journal journal) {
            return new Channel(journal);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {AsSingleton.class, AsScoped.class})
    void itsBooleanParameterIsTrue(Class<?> configuration) {
        Wiring.of(configuration).run(app -> {
            app.inScope(() -> app.get(Channel.class));
            app.context().close();
            assertThat(app.log()).containsExactly("stopped true");
        });
    }
}
