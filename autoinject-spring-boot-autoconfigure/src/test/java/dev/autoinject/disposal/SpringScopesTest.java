package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** A bean in one of Spring's scopes can still use its transients while it is destroyed. */
class SpringScopesTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Writer extends Tracked {}

    static class Log {
        @Inject
        Writer writer;

        @Inject
        Journal journal;

        public void open() {}

        @PreDestroy
        void close() {
            journal.add(writer.closes() == 0 ? "flushed" : "flushed too late");
        }
    }

    @RequestScope
    static class RequestLog extends Log {}

    @SessionScope
    static class SessionLog extends Log {}

    /** A container unbinds a session's attributes in any order. */
    static class AnyOrderSession extends MockHttpSession {
        void end(boolean reversed) {
            List<String> names = java.util.Collections.list(getAttributeNames());
            if (reversed) {
                java.util.Collections.reverse(names);
            }
            names.forEach(this::removeAttribute);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {RequestLog.class, SessionLog.class})
    void theBeanGoesBeforeItsTransient(Class<? extends Log> type) {
        Wiring.of(Writer.class, type)
                .with(runner -> runner.withInitializer(context -> {
                    context.getBeanFactory()
                            .registerScope("request", new org.springframework.web.context.request.RequestScope());
                    context.getBeanFactory()
                            .registerScope("session", new org.springframework.web.context.request.SessionScope());
                }))
                .runOnce(app -> {
                    for (boolean reversed : List.of(false, true)) {
                        app.journal().clear();
                        AnyOrderSession session = new AnyOrderSession();
                        MockHttpServletRequest request = new MockHttpServletRequest();
                        request.setSession(session);
                        ServletRequestAttributes attributes = new ServletRequestAttributes(request);
                        RequestContextHolder.setRequestAttributes(attributes);
                        try {
                            app.bean(type).open();
                        } finally {
                            RequestContextHolder.resetRequestAttributes();
                        }
                        attributes.requestCompleted();
                        session.end(reversed);
                        assertThat(app.log()).containsExactly("flushed", "closed Writer");
                    }
                });
    }
}
