package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Lazy;

/** Waits that outlast the library's two periods, 10 and 60 seconds. They take real time, so they run with the soak. */
@ExtendWith(OutputCaptureExtension.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LongWaitSoak {
    static class Steps {
        final CountDownLatch connecting = new CountDownLatch(1);
        final CountDownLatch connected = new CountDownLatch(1);
        final CountDownLatch creating = new CountDownLatch(1);
        final CountDownLatch locked = new CountDownLatch(1);
    }

    interface Client {
        String call();
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Client.class)
    static class SlowClient implements Client {
        SlowClient(Steps steps) throws InterruptedException {
            steps.connecting.countDown();
            steps.connected.await();
        }

        @Override
        public String call() {
            return "answer";
        }
    }

    static class Gateway {
        @Inject
        @Lazy
        Client client;
    }

    static class Catalogue {
        final String loaded;

        Catalogue(Gateway gateway, Steps steps) throws InterruptedException {
            Worker.start("warm-up", gateway.client::call);
            steps.connecting.await();
            CompletableFuture.delayedExecutor(14, TimeUnit.SECONDS).execute(steps.connected::countDown);
            loaded = gateway.client.call();
        }
    }

    @Test
    void startUpWaitsForAClientThatAnotherThreadIsConnecting(CapturedOutput output) {
        Wiring.of(Steps.class, SlowClient.class, Gateway.class, Catalogue.class).runOnce(app -> {
            assertThat(app.bean(Catalogue.class).loaded).isEqualTo("answer");
            assertThat(output.getAll())
                    .containsOnlyOnce("Thread '" + Thread.currentThread().getName()
                            + "' has been waiting for 10 seconds while thread 'warm-up' creates")
                    .contains("SlowClient.<init>");
        });
    }

    @Lazy
    static class Rates {}

    /** Its constructor waits for a thread that needs Spring's lock, which a singleton that waits for the basket holds. */
    @Service
    static class Basket {
        Basket(Steps steps, ApplicationContext context) throws Exception {
            steps.creating.countDown();
            steps.locked.await();
            Worker.start("rates", () -> context.getBean(Rates.class)).get();
        }

        public void touch() {}
    }

    @Lazy
    static class Offers {
        Offers(Steps steps, Basket basket) {
            steps.locked.countDown();
            basket.touch();
        }
    }

    /** Both waits share one minute. */
    @Test
    void onlyTheWaitForAScopedInstanceIsGivenUp() {
        Wiring.of(Steps.class, Rates.class, Basket.class, Offers.class, SlowClient.class, Gateway.class)
                .runOnce(app -> {
                    Steps steps = app.bean(Steps.class);
                    Client client = app.bean(Gateway.class).client;
                    Worker.start("first caller", client::call);
                    steps.connecting.await();
                    Future<String> secondCaller = Worker.start("second caller", client::call);

                    try (ServiceScope scope = app.injector().openScope()) {
                        Future<Basket> basket = Worker.start("basket", scope.wrap(() -> app.get(Basket.class)));
                        steps.creating.await();
                        assertThatThrownBy(() -> app.bean(Offers.class))
                                .rootCause()
                                .hasMessageContainingAll(
                                        "has been waiting for 60 seconds", "'basket'", Basket.class.getName(), "Fix:");
                        assertThat(basket.get()).isSameAs(app.get(Basket.class));
                        assertThat(app.bean(Offers.class)).isNotNull();
                    }

                    await().during(Duration.ofSeconds(5)).until(() -> !secondCaller.isDone());
                    steps.connected.countDown();
                    assertThat(secondCaller.get()).isEqualTo("answer");
                });
    }
}
