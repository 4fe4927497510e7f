package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.Services;
import jakarta.annotation.PostConstruct;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

/** A singleton starts an {@code @Async} warm-up, which is the first to need a FactoryBean's product. */
class ProductInStartUpTaskTest {
    @Service
    static class Caller {
        private String name = "nobody";

        String name() {
            return name;
        }

        void rename(String name) {
            this.name = name;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Connection implements AutoCloseable {
        volatile boolean closed;

        @Override
        public void close() {
            closed = true;
        }
    }

    record Client(Caller caller, Connection connection) {}

    static class ClientFactory implements FactoryBean<Client> {
        @Autowired
        BeanFactory beans;

        @Override
        public Client getObject() {
            return new Client(Services.get(Caller.class), beans.getBean(Connection.class));
        }

        @Override
        public Class<?> getObjectType() {
            return Client.class;
        }
    }

    static class WarmUp {
        @Autowired
        BeanFactory beans;

        @Async
        public CompletableFuture<Client> run(CountDownLatch started) throws InterruptedException {
            started.await(20, TimeUnit.SECONDS);
            return CompletableFuture.completedFuture(beans.getBean(Client.class));
        }
    }

    @EnableAsync
    static class Tasks {}

    static class Starter {
        final CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Client> client;

        @Autowired
        WarmUp warmUp;

        @PostConstruct
        void start() throws InterruptedException {
            client = warmUp.run(started);
        }
    }

    private static final Class<?>[] APP = {
        Tasks.class, Caller.class, Connection.class, ClientFactory.class, WarmUp.class, Starter.class
    };

    private static Client warmedUp(ApplicationContext context) throws Exception {
        Starter starter = context.getBean(Starter.class);
        starter.started.countDown();
        return starter.client.get(20, TimeUnit.SECONDS);
    }

    @Test
    void usersDoNotShareAScopedInstanceThroughTheProduct() {
        Apps.of(APP).run(context -> {
            Client client = warmedUp(context);
            Injector injector = context.getBean(Injector.class);
            try (ServiceScope alice = injector.openScope()) {
                client.caller().rename("alice");
            }
            try (ServiceScope bob = injector.openScope()) {
                assertThat(client.caller().name()).isEqualTo("nobody");
            }
        });
    }

    @Test
    void theProductsTransientOutlivesTheTask() {
        Apps.of(APP).run(context -> {
            Client client = warmedUp(context);
            org.awaitility.Awaitility.await()
                    .during(500, TimeUnit.MILLISECONDS)
                    .atMost(2, TimeUnit.SECONDS)
                    .untilAsserted(() -> assertThat(client.connection().closed)
                            .as("the singleton's connection is closed")
                            .isFalse());
        });
    }
}
