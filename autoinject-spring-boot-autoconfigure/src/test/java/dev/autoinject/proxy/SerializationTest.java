package dev.autoinject.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.ImplementedBy;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.util.SerializationUtils;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

@SuppressWarnings("serial")
class SerializationTest {
    @ImplementedBy(value = Counting.class, lifetime = Lifetime.SCOPED)
    public interface Visits extends IntSupplier {}

    static class Counting implements Visits {
        private int count;

        @Override
        public int getAsInt() {
            return ++count;
        }
    }

    @Service(types = Visits.class)
    static class Open extends Counting {}

    @Service(types = Visits.class)
    static final class Closed extends Counting {}

    @Service(types = Visits.class)
    static class Replacing extends Counting implements Serializable {
        protected Object writeReplace() {
            return "an instance's own form";
        }
    }

    static class NoService {}

    static class Holder implements Serializable {
        @Inject
        Visits visits;
    }

    private static Holder read(byte[] bytes) throws IOException, ClassNotFoundException {
        return read(bytes, Holder.class);
    }

    private static <T> T read(byte[] bytes, Class<T> type) throws IOException, ClassNotFoundException {
        try (ObjectInputStream stream = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return type.cast(stream.readObject());
        }
    }

    private static byte[] writtenByAnEarlierRun(Class<?> service) {
        AtomicReference<byte[]> bytes = new AtomicReference<>();
        Wiring.of(service, Holder.class)
                .runOnce(app -> bytes.set(SerializationUtils.serialize(app.bean(Holder.class))));
        return bytes.get();
    }

    @ParameterizedTest
    @ValueSource(classes = {Open.class, Closed.class, Replacing.class, NoService.class})
    void aProxyForwardsAgainAfterARestart(Class<?> service) {
        byte[] bytes = writtenByAnEarlierRun(service);
        Wiring.of(service, Holder.class).runOnce(app -> {
            Visits restored = read(bytes).visits;
            assertThat(restored).isSameAs(app.bean(Holder.class).visits);
            for (int scope = 0; scope < 2; scope++) {
                assertThat(app.inScope(() -> app.get(Visits.class).getAsInt() + restored.getAsInt()))
                        .isEqualTo(1 + 2);
            }
        });
    }

    @Test
    void noInstanceIsWritten() {
        Wiring.of(Replacing.class, Holder.class).runOnce(app -> {
            byte[] bytes = app.inScope(() -> SerializationUtils.serialize(app.bean(Holder.class)));
            assertThat(new String(bytes, StandardCharsets.ISO_8859_1)).doesNotContain("own form", "count");
        });
    }

    @Test
    void itReturnsToTheContextThatWroteIt() {
        Wiring wiring = Wiring.of(Open.class, Holder.class);
        wiring.runOnce(older -> wiring.runOnce(newer -> {
            Holder holder = older.bean(Holder.class);
            assertThat(newer.inScope(() -> read(SerializationUtils.serialize(holder))).visits)
                    .isSameAs(holder.visits);
        }));
    }

    @Test
    void aServiceThatIsGoneIsNamed() {
        byte[] bytes = writtenByAnEarlierRun(Open.class);
        Wiring.of(Closed.class)
                .runOnce(app -> assertThatThrownBy(() -> read(bytes))
                        .isInstanceOf(InvalidObjectException.class)
                        .hasMessageContainingAll(Open.class.getName(), "no open application context"));
    }

    @SessionScope
    static class Cart implements Serializable {
        @Inject
        private Visits visits;

        private int items;

        String add() {
            return ++items + " items, visit " + visits.getAsInt();
        }
    }

    private static String request(Wiring.App app, MockHttpSession session, Supplier<String> work) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.setSession(session);
        ServletRequestAttributes attributes = new ServletRequestAttributes(request);
        RequestContextHolder.setRequestAttributes(attributes);
        try {
            return app.inScope(work::get);
        } finally {
            attributes.requestCompleted();
            RequestContextHolder.resetRequestAttributes();
        }
    }

    @Test
    void aSessionBeanThatHoldsAScopedServiceMovesToAnotherNode() {
        Wiring node = Wiring.of(Open.class, Cart.class)
                .with(runner -> runner.withInitializer(context -> context.getBeanFactory()
                        .registerScope("session", new org.springframework.web.context.request.SessionScope())));
        AtomicReference<byte[]> bytes = new AtomicReference<>();
        node.runOnce(app -> {
            MockHttpSession session = new MockHttpSession();
            assertThat(request(app, session, app.bean(Cart.class)::add)).isEqualTo("1 items, visit 1");
            bytes.set(SerializationUtils.serialize(session.serializeState()));
        });
        node.runOnce(app -> {
            MockHttpSession session = new MockHttpSession();
            session.deserializeState(read(bytes.get(), Serializable.class));
            assertThat(request(app, session, app.bean(Cart.class)::add)).isEqualTo("2 items, visit 1");
        });
    }
}
