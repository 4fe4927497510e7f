package dev.autoinject.isolation;

import static org.awaitility.Awaitility.await;

import dev.autoinject.Inject;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Lazy;

/** A thread that is creating something, and needs Spring's singleton lock while another thread has it. */
@ExtendWith(OutputCaptureExtension.class)
class SingletonLockWaitSoak {
    static class Gate {
        final CountDownLatch entered = new CountDownLatch(1);
        final CountDownLatch open = new CountDownLatch(1);
        final ReentrantLock lock = new ReentrantLock();

        void pass() throws InterruptedException {
            entered.countDown();
            open.await(30, TimeUnit.SECONDS);
        }
    }

    interface Client {
        long now();
    }

    @Lazy
    static class QuickClient implements Client {
        @Override
        public long now() {
            return System.nanoTime();
        }
    }

    static class Consumer {
        @Inject
        @Lazy
        Client client;
    }

    private record Started<T>(Thread thread, FutureTask<T> result) {
        static <T> Started<T> of(String name, Callable<T> work) {
            FutureTask<T> result = new FutureTask<>(work);
            Thread thread = new Thread(result, name);
            thread.setDaemon(true);
            thread.start();
            return new Started<>(thread, result);
        }

        Started<T> blocked() {
            await().pollInterval(Duration.ofMillis(2))
                    .until(() -> thread.getState() == Thread.State.TIMED_WAITING
                            || thread.getState() == Thread.State.WAITING);
            return this;
        }
    }

    @Lazy
    static class SlowClient implements Client {
        SlowClient(Gate gate) throws InterruptedException {
            gate.pass();
        }

        @Override
        public long now() {
            return 0;
        }
    }

    static class OtherConsumer {
        @Inject
        @Lazy
        Client client;
    }

    @Test
    void aLongWaitThroughAnotherLazyPointIsLogged(CapturedOutput output) {
        Apps.of(Gate.class, SlowClient.class, Consumer.class, OtherConsumer.class)
                .run(context -> {
                    Gate gate = context.getBean(Gate.class);
                    Started.of("first-caller", context.getBean(Consumer.class).client::now);
                    gate.entered.await();
                    Started<Long> second =
                            Started.of("second-caller", context.getBean(OtherConsumer.class).client::now);
                    try {
                        await().atMost(Duration.ofSeconds(13))
                                .until(() -> output.getAll().contains("'second-caller'"));
                    } finally {
                        gate.open.countDown();
                        second.result().get(20, TimeUnit.SECONDS);
                    }
                });
    }

    @Lazy
    static class Registering {
        Registering(Gate gate) throws InterruptedException {
            gate.pass();
            gate.lock.lock();
            gate.lock.unlock();
        }
    }

    /** The waiter needs the resolver's claim, the resolver the maker's singleton lock, and the maker the waiter's lock. */
    @Test
    void aCycleThroughASingletonAndALockFailsTheWaiter() {
        Apps.of(Gate.class, Registering.class, QuickClient.class, Consumer.class)
                .run(context -> {
                    Gate gate = context.getBean(Gate.class);
                    Client client = context.getBean(Consumer.class).client;
                    Started.of("maker", () -> context.getBean(Registering.class));
                    gate.entered.await();
                    Started<Long> resolver = Started.of("resolver", client::now).blocked();
                    Started<Long> waiter = Started.of("waiter", () -> {
                        gate.lock.lock();
                        try {
                            gate.open.countDown();
                            return client.now();
                        } finally {
                            gate.lock.unlock();
                        }
                    });
                    try {
                        await().atMost(Duration.ofSeconds(Long.getLong("review18.patience", 5)))
                                .until(waiter.result()::isDone);
                    } finally {
                        waiter.thread().interrupt();
                        resolver.result().get(20, TimeUnit.SECONDS);
                    }
                });
    }
}
