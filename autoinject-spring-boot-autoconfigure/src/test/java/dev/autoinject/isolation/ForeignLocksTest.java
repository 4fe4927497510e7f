package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Wiring;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.annotation.Lazy;

/** One thread is creating a scoped service and needs a lock, whose holder calls that service in the same scope. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ForeignLocksTest {
    static class Meeting {
        final CountDownLatch both = new CountDownLatch(2);

        void attend() {
            both.countDown();
            assertThatCode(both::await).doesNotThrowAnyException();
        }
    }

    interface Basket {
        void touch();
    }

    record Currency() {}

    @Lazy
    static class Currencies implements FactoryBean<Currency> {
        @Override
        public Currency getObject() {
            return new Currency();
        }

        @Override
        public Class<?> getObjectType() {
            return Currency.class;
        }
    }

    @Service(types = Basket.class)
    static class Priced implements Basket {
        @Inject
        Currency currency;

        Priced(Meeting meeting) {
            meeting.attend();
        }

        @Override
        public void touch() {}
    }

    @Lazy
    static class Offers {
        Offers(Meeting meeting, Basket basket) {
            meeting.attend();
            basket.touch();
        }
    }

    @Test
    void theProductOfALazyFactoryBeanIsMadeByTheThreadThatHasSpringsLock() {
        Wiring.of(Meeting.class, Currencies.class, Priced.class, Offers.class)
                .runOnce(app ->
                        assertThat(failureOf(app, () -> app.bean(Offers.class))).isNull());
    }

    static class Stock {
        @Inject
        Basket basket;

        synchronized void reserve(Meeting meeting) {
            meeting.attend();
            basket.touch();
        }

        synchronized void count() {}
    }

    @Service(types = Basket.class)
    static class Counted implements Basket {
        Counted(Meeting meeting, Stock stock) {
            meeting.attend();
            stock.count();
        }

        @Override
        public void touch() {}
    }

    @Test
    void aLockOfTheApplicationsFailsOneCallInsteadOfHangingBoth() {
        Wiring.of(Meeting.class, Stock.class, Counted.class)
                .runOnce(app -> assertThat(
                                failureOf(app, () -> app.bean(Stock.class).reserve(app.bean(Meeting.class))))
                        .hasMessageContainingAll("waits for a lock", Stock.class.getName(), "Fix:"));
    }

    /** Returns how the lock's holder fails. The creation must succeed in any case. */
    private static Throwable failureOf(Wiring.App app, Runnable holder) throws Exception {
        try (ServiceScope scope = app.injector().openScope()) {
            Future<Object> creation = start(scope.wrap(() -> app.get(Basket.class)));
            await().pollInterval(Duration.ofMillis(1))
                    .until(() -> app.bean(Meeting.class).both.getCount() == 1);
            Future<Throwable> failure = start(scope.wrap(() -> catchThrowable(holder::run)));
            assertThat(creation.get(20, TimeUnit.SECONDS)).isNotNull();
            return failure.get(20, TimeUnit.SECONDS);
        }
    }

    private static <T> Future<T> start(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        return task;
    }
}
