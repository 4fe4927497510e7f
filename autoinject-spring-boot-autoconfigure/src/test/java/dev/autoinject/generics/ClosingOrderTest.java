package dev.autoinject.generics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Primary;

class ClosingOrderTest {
    interface Store<T> {}

    @Primary
    @Service(value = "memory", lifetime = Lifetime.SINGLETON, types = Store.class)
    record MemoryStore<T>(Class<T> type) implements Store<T> {}

    @Service(lifetime = Lifetime.SINGLETON, types = Store.class)
    static class LongStore implements Store<Long> {}

    record First(@Inject(name = "memory") Store<Long> store) {}

    record Second(Store<Long> store) {}

    @Test
    void aDeclaredServiceWinsAlthoughThePrimaryFormWasClosedByName() {
        Wiring.of(MemoryStore.class, LongStore.class, First.class, Second.class).runOnce(app -> {
            assertThat(app.bean(First.class).store()).isInstanceOf(MemoryStore.class);
            assertThat(app.bean(Second.class).store()).isInstanceOf(LongStore.class);
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Grid<T>(Class<T> type, ObjectProvider<Grid<T[]>> larger) {}

    record Sheet(@Inject Grid<String> grid) {}

    @Test
    void closingStopsAtArraysThatNestWithoutEnd() {
        assertThat(Wiring.of(Grid.class, Sheet.class).onlyError()).contains("nests without end");
    }
}
