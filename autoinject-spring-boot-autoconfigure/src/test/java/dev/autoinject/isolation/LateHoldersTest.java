package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Lazy;

/** Things that outlive the request in which they are first needed, although they are not Spring's singletons. */
class LateHoldersTest {
    @Service
    static class Caller {
        private final String name;

        Caller(Login login) {
            name = login.user;
        }

        public String name() {
            return name;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Poller {
        private final List<Runnable> started = new ArrayList<>();

        Poller(Injector injector, Caller caller, Journal journal) {
            injector.propagating(started::add).execute(() -> journal.add("polled as " + caller.name()));
        }

        public void poll() {
            started.forEach(Runnable::run);
        }
    }

    static class Feed {
        @Inject
        @Lazy
        Poller poller;
    }

    @Test
    void aTaskThatASingletonsLazyTransientStartsIsNotItsFirstCallers() {
        Login.wiring(Caller.class, Poller.class, Feed.class).run(app -> {
            Poller poller = app.bean(Feed.class).poller;
            Login.as("alice", app, () -> app.get(Caller.class).name() + poller);
            app.bean(Login.class).user = "nobody";
            poller.poll();
            assertThat(app.log()).containsExactly("polled as nobody");
        });
    }

    record Client(List<Caller> callers) {}

    static class Clients implements FactoryBean<Client> {
        @Inject
        ObjectProvider<Caller> callers;

        @Override
        public Client getObject() {
            return new Client(Stream.of(Stream.of(callers.getObject()), callers.stream(), callers.orderedStream())
                    .flatMap(each -> each)
                    .toList());
        }

        @Override
        public Class<?> getObjectType() {
            return Client.class;
        }

        @Override
        public boolean isSingleton() {
            return false;
        }
    }

    @Test
    void aFactoryBeansProviderStreamsProxies() {
        Login.wiring(Caller.class, Clients.class).run(app -> {
            Client client = Login.as("alice", app, () -> app.bean(Client.class));
            assertThat(Login.as(
                            "bob",
                            app,
                            () -> client.callers().stream().map(Caller::name).toList()))
                    .containsExactly("bob", "bob", "bob");
        });
    }
}
