package dev.autoinject.scope;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A scope holds any number of instances while it is open, and none afterwards. */
class ScopeStorageTest {
    @Test
    void aScopeKeepsHundredsOfServicesApartInAnyOrder() {
        List<String> names = new ArrayList<>(
                IntStream.range(0, 200).mapToObj(i -> "service" + i).toList());
        Wiring.of()
                .module(bindings -> names.forEach(name -> bindings.bind(StringBuilder.class)
                        .toFactory(injector -> new StringBuilder(name))
                        .lifetime(Lifetime.SCOPED)
                        .name(name)))
                .runOnce(app -> {
                    Random random = new Random(1);
                    for (int count : List.of(200, 5, 12, 13, 50, 200)) {
                        Collections.shuffle(names, random);
                        try (ServiceScope scope = app.injector().openScope()) {
                            Map<String, Object> first = new HashMap<>();
                            names.subList(0, count)
                                    .forEach(name ->
                                            first.put(name, app.injector().get(StringBuilder.class, name)));
                            first.forEach((name, instance) -> assertThat(
                                            app.injector().get(StringBuilder.class, name))
                                    .isSameAs(instance)
                                    .hasToString(name));
                        }
                    }
                });
    }

    @Service
    static class Work extends Tracked {}

    @Test
    void anEndedScopeKeepsNoInstanceAndNothingKeepsIt() {
        Wiring.of(Work.class).runOnce(app -> {
            List<ServiceScope> held = new ArrayList<>(List.of(app.injector().openScope()));
            var scope = new WeakReference<>(held.get(0));
            var instance = new WeakReference<>(app.get(Work.class));
            held.get(0).close();
            awaitCollected(instance);
            held.clear();
            awaitCollected(scope);
        });
    }

    private static void awaitCollected(WeakReference<?> reference) {
        TestApp.eventually(() -> {
            System.gc();
            assertThat(reference.get()).isNull();
        });
    }
}
