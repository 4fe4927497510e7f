package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;

/** A holder can still use its transients while it is disposed. */
class HolderFirstTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Writer extends Tracked {
        void flush() {
            journal.add(closes() == 0 ? "flushed" : "flushed too late");
        }
    }

    static class Audit {
        private final Writer writer;

        Audit(Injector injector) {
            writer = injector.get(Writer.class);
        }

        @PreDestroy
        void close() {
            writer.flush();
        }
    }

    static class Pool extends Tracked {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Cursor extends Tracked {
        @Inject
        Pool pool;
    }

    static class Reports {
        Reports(ObjectProvider<Cursor> cursors) {
            cursors.getObject();
        }
    }

    @Test
    void aSingletonThatLookedOneUpWhileItWasMade() {
        Wiring.of(Writer.class, Cursor.class, Audit.class, Pool.class, Reports.class)
                .runOnce(app -> {
                    app.context().close();
                    assertThat(app.log()).containsExactly("closed Cursor", "closed Pool", "flushed", "closed Writer");
                });
    }
}
