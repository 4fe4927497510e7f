package dev.autoinject.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Broadcast;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.springframework.core.annotation.Order;

/** One call of a broadcast point reaches every implementation. */
class BroadcastTest {
    interface Observer {
        void notice(String what) throws IOException;
    }

    @Service(types = Observer.class)
    @Order(2)
    record Second(Journal journal) implements Observer {
        @Override
        public void notice(String what) throws IOException {
            journal.add("second " + what);
            if (what.isEmpty()) {
                throw new IOException("empty");
            }
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, types = Observer.class)
    @Order(1)
    record First(Journal journal) implements Observer {
        @Override
        public void notice(String what) {
            journal.add("first " + what);
        }
    }

    static class Announcer {
        @Inject
        @Broadcast
        Observer all;
    }

    static class Asker {
        @Inject
        @Broadcast
        Callable<String> all;
    }

    @Test
    void aBroadcastCallsEveryImplementationInOrder() {
        Wiring.of(Second.class, First.class, Announcer.class)
                .run(app -> app.inScope(() -> {
                    app.bean(Announcer.class).all.notice("news");
                    assertThat(app.log()).containsExactly("first news", "second news");
                    return assertThatThrownBy(
                                    () -> app.bean(Announcer.class).all.notice(""))
                            .isExactlyInstanceOf(IOException.class);
                }));
        Wiring.of(Announcer.class).runOnce(app -> {
            app.bean(Announcer.class).all.notice("unheard");
            assertThat(app.bean(Announcer.class).all).hasToString("Broadcast to 0 Observer");
        });
        assertThat(Wiring.of(Asker.class).onlyError()).contains("INVALID_DECLARATION", "Callable.call()");
    }
}
