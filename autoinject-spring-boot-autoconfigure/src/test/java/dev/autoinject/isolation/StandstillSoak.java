package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Lazy;

/** A deadlock that runs through a future. It takes ten seconds to be given up, so it runs with the soak. */
class StandstillSoak {
    static class Steps {
        final CountDownLatch creating = new CountDownLatch(1);
        final CountDownLatch locked = new CountDownLatch(1);
    }

    @Lazy
    static class Rates {}

    @Service
    static class Basket {
        Basket(Steps steps, ApplicationContext context) throws Exception {
            steps.creating.countDown();
            steps.locked.await();
            FutureTask<Rates> rates = new FutureTask<>(() -> context.getBean(Rates.class));
            new Thread(rates).start();
            rates.get();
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

    @Test
    @Timeout(value = 50, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void theSingletonFailsAndEverythingElseGoesOn() {
        Wiring.of(Steps.class, Rates.class, Basket.class, Offers.class).runOnce(app -> {
            try (ServiceScope scope = app.injector().openScope()) {
                FutureTask<Basket> basket = new FutureTask<>(scope.wrap(() -> app.get(Basket.class)));
                new Thread(basket).start();
                app.bean(Steps.class).creating.await();

                assertThatThrownBy(() -> app.bean(Offers.class))
                        .rootCause()
                        .hasMessageContaining("has been waiting for 10 seconds");
                assertThat(basket.get()).isSameAs(app.get(Basket.class));
                assertThat(app.bean(Offers.class)).isNotNull();
            }
        });
    }
}
