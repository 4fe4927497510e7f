package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.Services;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.ApplicationContext;

/** A child context makes a factory bean's product in a scope that its parent opened. */
class ChildContextTest {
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
    static class Rules extends Tracked {}

    record Client(Caller caller, Rules rules, List<Runnable> started) {}

    record Clients(ApplicationContext context) implements FactoryBean<Client> {
        @Override
        public Client getObject() {
            Client client = new Client(Services.get(Caller.class), context.getBean(Rules.class), new ArrayList<>());
            context.getBean(Injector.class).propagating(client.started()::add).execute(client.caller()::name);
            return client;
        }

        @Override
        public Class<?> getObjectType() {
            return Client.class;
        }
    }

    private static void inChild(java.util.function.BiConsumer<Wiring.App, Supplier<Client>> test) {
        Login.wiring(Caller.class, Rules.class)
                .runOnce(parent -> Wiring.of(Clients.class)
                        .with(runner -> runner.withParent(parent.context()))
                        .runOnce(child -> test.accept(parent, () -> child.bean(Client.class))));
    }

    @Test
    void theProductServesEachUser() {
        inChild((parent, client) -> {
            for (String user : List.of("alice", "bob")) {
                assertThat(Login.as(user, parent, () -> client.get().caller().name()))
                        .isEqualTo(user);
            }
        });
    }

    @Test
    void theProductKeepsItsTransientAndItsTaskKeepsNoScope() {
        inChild((parent, client) -> {
            Client made = Login.as("alice", parent, client::get);
            assertThat(parent.openScopes()).isZero();
            assertThat(made.rules().closes()).isZero();
        });
    }
}
