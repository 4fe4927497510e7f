package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.context.annotation.Lazy;

/** A thread that needs what another is creating blocks, and fails only on a deadlock that has been proved. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WaitingTest {
    static class Gate {
        final CountDownLatch reached = new CountDownLatch(1);
        final CountDownLatch opened = new CountDownLatch(1);

        void pass() throws InterruptedException {
            reached.countDown();
            opened.await();
        }
    }

    @Service
    static class Report {
        Report(Gate gate) throws InterruptedException {
            gate.pass();
        }
    }

    @Lazy
    static class Rates {
        Rates(Gate gate) throws InterruptedException {
            gate.pass();
        }
    }

    @Service
    static class Quote {
        @Inject
        Rates rates;
    }

    @Test
    void thoseWhoWaitForAScopedInstanceBlock() {
        Wiring.of(Gate.class, Report.class).runOnce(app -> {
            try (ServiceScope scope = app.injector().openScope()) {
                assertAllBlock(app, () -> scope.get(Report.class), "block");
            }
        });
    }

    @Test
    void thoseWhoWaitForALazySingletonBlock() {
        Wiring.of(Gate.class, Rates.class, Quote.class)
                .runOnce(app ->
                        assertAllBlock(app, () -> app.inScope(() -> app.get(Quote.class).rates), "lockOrHaveRun"));
    }

    /** Counts how often the waiters go back to sleep. Polling each 5 ms would do so 200 times in the second. */
    private static void assertAllBlock(Wiring.App app, Callable<Object> use, String waitingIn) throws Exception {
        Gate gate = app.bean(Gate.class);
        Worker<Object> creator = Worker.start("creator", use);
        gate.reached.await();
        List<Worker<Object>> waiters = IntStream.range(0, 20)
                .mapToObj(i -> Worker.start("waiter " + i, use))
                .toList();
        waiters.forEach(waiter -> waiter.blockedIn(waitingIn));

        long before = sleepsOf(waiters);
        await().during(Duration.ofSeconds(1)).until(() -> waiters.stream().noneMatch(Future::isDone));
        assertThat(sleepsOf(waiters) - before).isLessThan(waiters.size() * 20L);

        gate.opened.countDown();
        for (Worker<Object> waiter : waiters) {
            assertThat(waiter.get()).isSameAs(creator.get());
        }
    }

    private static long sleepsOf(List<Worker<Object>> workers) {
        return workers.stream()
                .mapToLong(worker -> ManagementFactory.getThreadMXBean()
                        .getThreadInfo(worker.thread.getId())
                        .getWaitedCount())
                .sum();
    }

    static class Locks {
        final Object first = new Object();
        final ReentrantLock second = new ReentrantLock();
    }

    @Service
    static class Ledger {
        Ledger(Gate gate, Locks locks) throws InterruptedException {
            gate.pass();
            locks.second.lock();
            locks.second.unlock();
        }
    }

    @Test
    void aCycleThroughAThirdThreadFailsTheWaiter() {
        Wiring.of(Gate.class, Locks.class, Ledger.class).runOnce(app -> {
            Locks locks = app.bean(Locks.class);
            try (ServiceScope scope = app.injector().openScope()) {
                Worker<Ledger> creator = Worker.start("creator", () -> scope.get(Ledger.class));
                app.bean(Gate.class).reached.await();
                synchronized (locks.first) {
                    Worker.start("third", () -> takeBoth(locks)).blockedIn("takeBoth");
                    app.bean(Gate.class).opened.countDown();
                    assertThatThrownBy(() -> scope.get(Ledger.class))
                            .hasMessageContainingAll(Ledger.class.getName(), "'creator'", "waits for a lock", "Fix:");
                }
                assertThat(creator.get()).isSameAs(scope.get(Ledger.class));
            }
        });
    }

    private static boolean takeBoth(Locks locks) {
        locks.second.lock();
        try {
            synchronized (locks.first) {
                return true;
            }
        } finally {
            locks.second.unlock();
        }
    }

    interface Index {
        void refresh();
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Index.class)
    static class ShopIndex implements Index {
        ShopIndex(Gate gate, Injector injector) {
            gate.reached.countDown();
            injector.get(Shop.class);
        }

        @Override
        public void refresh() {}
    }

    static class Search {
        @Inject
        @Lazy
        Index index;
    }

    static class Shop {
        final Throwable failure;

        Shop(Search search, Gate gate) throws InterruptedException {
            Worker.start("warm-up", () -> catchThrowable(search.index::refresh));
            gate.reached.await();
            failure = catchThrowable(search.index::refresh);
        }
    }

    /** During start-up Spring has the second thread wait for the bean, and not for its lock. */
    @Test
    void aCycleThroughASingletonThatStartUpIsCreatingFailsTheWaiter() {
        Wiring.of(Gate.class, ShopIndex.class, Search.class, Shop.class)
                .runOnce(app -> assertThat(app.bean(Shop.class).failure)
                        .hasMessageContainingAll(
                                "Search.index", "'warm-up'", "the singleton that the first one is creating"));
    }
}
