package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.annotation.Lazy;

/**
 * Pairs of first uses in one scope. The first thread is held at each creation on its way in turn, until the second has
 * finished or is waiting for it. Both must then finish, each thing must have been made once, and the context must close.
 */
class InterleavingsTest {
    /** Holds one thread at its n-th creation. */
    static class Gate {
        final CountDownLatch reached = new CountDownLatch(1);
        final CountDownLatch opened = new CountDownLatch(1);
        final List<String> made = new CopyOnWriteArrayList<>();
        volatile Thread held;
        int remaining;

        void pass(String what) {
            made.add(what);
            if (Thread.currentThread() == held && remaining-- == 0) {
                reached.countDown();
                assertThatCode(opened::await).doesNotThrowAnyException();
            }
        }
    }

    @Lazy
    static class Rates {
        Rates(Gate gate) {
            gate.pass("rates");
        }

        public int rate() {
            return 7;
        }
    }

    static class Prices {
        @Inject
        @Lazy
        Rates rates;
    }

    @Lazy
    static class PriceList {
        PriceList(Gate gate, Prices prices) {
            gate.pass("price list");
            prices.rates.rate();
        }
    }

    @Service
    static class Basket {
        Basket(Gate gate) {
            gate.pass("basket");
        }

        @Inject
        void use(Rates rates, Currency currency) {}

        public void touch() {}
    }

    @Lazy
    static class Offers {
        @Inject
        Basket basket;

        Offers(Gate gate) {
            gate.pass("offers");
        }

        @PostConstruct
        void load() {
            basket.touch();
        }
    }

    record Currency() {}

    record Currencies(Gate gate) implements FactoryBean<Currency> {
        @Override
        public Currency getObject() {
            gate.pass("currency");
            return new Currency();
        }

        @Override
        public Class<?> getObjectType() {
            return Currency.class;
        }
    }

    static class Legacy {
        @Inject(order = 1)
        static void first(Gate gate) {
            gate.pass("statics");
        }

        @Inject(order = 2)
        static void second(Rates rates) {}
    }

    @Lazy
    static class Importer {
        Importer(Gate gate, Injector injector) {
            gate.pass("importer");
            injector.injectInto(new Legacy());
        }
    }

    private static final Map<String, Consumer<Wiring.App>> USES = new TreeMap<>(Map.of(
            "lazy point", app -> app.bean(Prices.class).rates.rate(),
            "singleton that uses the point", app -> app.bean(PriceList.class),
            "scoped look-up", app -> app.get(Basket.class),
            "singleton that calls the service", app -> app.bean(Offers.class),
            "statics", app -> app.injector().injectInto(new Legacy()),
            "singleton that needs the statics", app -> app.get(Importer.class)));

    static Stream<Arguments> pairs() {
        return USES.keySet().stream()
                .flatMap(first -> USES.keySet().stream().map(second -> Arguments.of(first, second)));
    }

    @ParameterizedTest
    @MethodSource("pairs")
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void noTwoFirstUsesWaitForEachOther(String first, String second) {
        AtomicBoolean wasHeld = new AtomicBoolean(true);
        int stop = 0;
        while (wasHeld.get()) {
            int at = stop++;
            Wiring.of(
                            Gate.class,
                            Rates.class,
                            Prices.class,
                            PriceList.class,
                            Basket.class,
                            Offers.class,
                            Currencies.class,
                            Importer.class)
                    .runOnce(app -> wasHeld.set(interleave(app, USES.get(first), USES.get(second), at)));
        }
        assertThat(stop).as("the first thread was held at least once").isGreaterThan(1);
    }

    private static boolean interleave(Wiring.App app, Consumer<Wiring.App> first, Consumer<Wiring.App> second, int stop)
            throws Exception {
        Gate gate = app.bean(Gate.class);
        gate.remaining = stop;
        try (ServiceScope scope = app.injector().openScope()) {
            FutureTask<Void> one = new FutureTask<>(scope.wrap(() -> first.accept(app)), null);
            gate.held = daemon(one);
            gate.held.start();
            until(() -> one.isDone() || gate.reached.getCount() == 0);

            FutureTask<Void> other = new FutureTask<>(scope.wrap(() -> second.accept(app)), null);
            Thread otherThread = daemon(other);
            otherThread.start();
            until(() -> other.isDone() || otherThread.getState().name().contains("WAITING"));
            gate.opened.countDown();

            one.get(30, TimeUnit.SECONDS);
            other.get(30, TimeUnit.SECONDS);
        }
        assertThat(gate.made).doesNotHaveDuplicates();
        return gate.reached.getCount() == 0;
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        return thread;
    }

    private static void until(BooleanSupplier condition) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .atMost(Duration.ofSeconds(30))
                .until(condition::getAsBoolean);
    }
}
