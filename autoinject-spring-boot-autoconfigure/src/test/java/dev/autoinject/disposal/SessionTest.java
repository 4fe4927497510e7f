package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.util.SerializationUtils;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** A session's bean with services survives being stored. */
class SessionTest {
    private static final AtomicInteger CLOSED = new AtomicInteger();

    @Service
    static class Visit {
        private int steps;

        public int step() {
            return ++steps;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Draft implements AutoCloseable, Serializable {
        String text = "";

        @Override
        public void close() {
            CLOSED.incrementAndGet();
        }
    }

    @SessionScope
    static class Wizard implements Serializable {
        @Inject
        Visit visit;

        @Inject
        Draft draft;

        public String type(String more) {
            draft.text += more;
            return draft.text + visit.step();
        }
    }

    @Test
    void itsProxyForwardsAgainAndItsTransientEndsWithTheSession() {
        Wiring.of(Visit.class, Draft.class, Wizard.class)
                .with(runner -> runner.withInitializer(context -> context.getBeanFactory()
                        .registerScope("session", new org.springframework.web.context.request.SessionScope())))
                .run(app -> {
                    CLOSED.set(0);
                    MockHttpSession session = new MockHttpSession();
                    assertThat(type("a", session, app)).isEqualTo("a1");

                    MockHttpSession restored = new MockHttpSession();
                    restored.deserializeState(SerializationUtils.clone(session.serializeState()));
                    assertThat(type("b", restored, app)).isEqualTo("ab1");
                    assertThat(CLOSED).hasValue(0);
                    restored.invalidate();
                    assertThat(CLOSED).hasValue(1);
                });
    }

    private static String type(String text, MockHttpSession session, Wiring.App app) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.setSession(session);
        RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
        try {
            return app.inScope(() -> app.bean(Wizard.class).type(text));
        } finally {
            RequestContextHolder.resetRequestAttributes();
        }
    }
}
