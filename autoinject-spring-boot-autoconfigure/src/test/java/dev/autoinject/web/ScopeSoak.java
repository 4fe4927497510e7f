package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.support.TestApp;
import java.net.Socket;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.boot.WebApplicationType;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Runs in the {@code soak} profile only. */
class ScopeSoak {
    private static final int REQUESTS = 200_000;
    private static final int CLIENTS = 64;

    static class Tally {
        final LongAdder created = new LongAdder();
        final LongAdder disposed = new LongAdder();
        final LongAdder mixedUp = new LongAdder();
        final LongAdder tasks = new LongAdder();
    }

    @Service
    static class State implements AutoCloseable {
        private final Tally tally;
        // Large enough that leaked scopes would exhaust the heap.
        private final byte[] ballast = new byte[4096];
        private volatile String owner;
        private volatile boolean closed;

        State(Tally tally) {
            this.tally = tally;
            tally.created.increment();
        }

        void claim(String id) {
            check(null);
            owner = id;
        }

        String check(String id) {
            if (closed || !Objects.equals(owner, id)) {
                tally.mixedUp.increment();
            }
            return owner;
        }

        @Override
        public void close() {
            closed = true;
            tally.disposed.increment();
        }
    }

    @EnableAsync
    static class Background {
        @Inject
        private State state;

        @Inject
        private Tally tally;

        @Async
        void check(String id) {
            state.check(id);
            tally.tasks.increment();
        }
    }

    @RestController
    static class Endpoints {
        @Inject
        private State state;

        @Inject
        private Background background;

        @GetMapping("/plain")
        String plain(String id) {
            state.claim(id);
            return state.check(id);
        }

        @GetMapping("/async")
        String async(String id) {
            state.claim(id);
            background.check(id);
            return state.check(id);
        }

        @GetMapping("/callable")
        Callable<String> callable(String id) {
            state.claim(id);
            return () -> state.check(id);
        }

        @GetMapping("/fail")
        String fail(String id) {
            state.claim(id);
            throw new IllegalStateException(id);
        }
    }

    @Test
    @Timeout(900)
    void noRequestSeesAnothersStateAndEverythingIsDisposed() throws Exception {
        assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256L << 20);
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try (TestApp app = TestApp.start(
                WebApplicationType.SERVLET,
                List.of("logging.level.root=off"),
                Tally.class,
                State.class,
                Background.class,
                Endpoints.class)) {
            AtomicInteger next = new AtomicInteger();
            Callable<Void> client = () -> {
                for (int i = next.getAndIncrement(); i < REQUESTS; i = next.getAndIncrement()) {
                    send(app, i);
                }
                return null;
            };
            for (Future<Void> done : clients.invokeAll(Collections.nCopies(CLIENTS, client))) {
                done.get();
            }
            app.awaitNoOpenScopeCollectingGarbage();
            Tally tally = app.bean(Tally.class);
            assertThat(tally.mixedUp.sum()).isZero();
            assertThat(tally.tasks.sum()).isEqualTo(REQUESTS / 5);
            // An abandoned request may be dropped before it reaches its handler.
            assertThat(tally.disposed.sum()).isEqualTo(tally.created.sum()).isBetween(REQUESTS * 19L / 20, (long)
                    REQUESTS);
        } finally {
            clients.shutdownNow();
        }
    }

    private static void send(TestApp app, int number) throws Exception {
        int kind = number % 20;
        if (kind == 0) {
            try (Socket socket = app.connect("/callable?id=" + number)) {
                // Varies how far the request has got when its client leaves. Any outcome is allowed.
                Thread.sleep(number % 3);
            }
        } else if (kind == 1) {
            assertThat(app.request("/fail?id=" + number).statusCode()).isEqualTo(500);
        } else {
            String path = kind < 6 ? "/async" : kind < 10 ? "/callable" : "/plain";
            assertThat(app.get(path + "?id=" + number)).isEqualTo(String.valueOf(number));
        }
    }
}
