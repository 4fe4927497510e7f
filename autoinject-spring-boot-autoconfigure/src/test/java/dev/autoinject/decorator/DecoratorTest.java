package dev.autoinject.decorator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Database;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.event.EventListener;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class DecoratorTest {
    interface Greeter {
        String greet();
    }

    @Service(types = Greeter.class, name = "greeter")
    static class Plain extends Tracked implements Greeter {
        @Override
        @Transactional
        public String greet() {
            return "tx=" + TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    @Decorates(value = Greeter.class, order = 2)
    static class Outer extends Tracked implements Greeter {
        private final Greeter inner;
        private int calls;

        Outer(Journal journal, Greeter inner) {
            this.inner = inner;
        }

        @Override
        public String greet() {
            return ++calls + "[" + inner.greet() + "]";
        }
    }

    @Decorates(value = Greeter.class, order = 1)
    static class Inner extends Tracked implements Greeter {
        private final Greeter inner;

        Inner(Greeter inner) {
            this.inner = inner;
        }

        @Override
        public String greet() {
            return "(" + inner.greet() + ")";
        }
    }

    @RestController
    static class Front {
        @Inject
        Greeter ours;

        @Autowired
        Map<String, Greeter> springs;

        @Autowired
        ObjectProvider<Greeter> provider;

        @GetMapping("/")
        String greet() {
            return ours.greet() + " " + springs.get("greeter").greet() + " "
                    + provider.stream().map(Greeter::greet).toList();
        }
    }

    @Test
    void twoDecoratorsWrapAScopedTransactionalServiceInAController() throws Exception {
        try (TestApp app = TestApp.start(
                WebApplicationType.SERVLET,
                List.of(),
                Database.class,
                Outer.class,
                Plain.class,
                Inner.class,
                Front.class)) {
            for (int request = 0; request < 3; request++) {
                assertThat(app.get("/")).isEqualTo("1[(tx=true)] 2[(tx=true)] [3[(tx=true)]]");
                app.awaitNoOpenScope();
                assertThat(app.log()).containsExactly("closed Outer", "closed Inner", "closed Plain");
                app.bean(Journal.class).clear();
            }
            assertThat(app.context().getBeansOfType(Greeter.class)).containsOnlyKeys("greeter");
        }
    }

    @Service(
            lifetime = Lifetime.SINGLETON,
            types = {Greeter.class, Supplier.class})
    static class Many extends Tracked implements Greeter, Supplier<String> {
        @Override
        public String greet() {
            return "many";
        }

        @Override
        public String get() {
            return "undecorated";
        }

        @EventListener
        void on(String event) {
            journal.add(event);
        }
    }

    @Test
    void aDecoratedSingletonKeepsItsOtherTypesAndListenersAndIsDisposedFromTheOutsideIn() {
        Wiring.of(Many.class, Inner.class, Outer.class).runOnce(app -> {
            assertThat(app.get(Greeter.class).greet()).isEqualTo("1[(many)]");
            assertThat(app.get(Supplier.class).get()).isEqualTo("undecorated");
            app.context().publishEvent("heard");
            app.context().close();
            assertThat(app.log()).containsExactly("heard", "closed Outer", "closed Inner", "closed Many");
        });
    }

    interface Store<T> {
        String name();
    }

    @Service(lifetime = Lifetime.SINGLETON, types = Store.class)
    record Texts() implements Store<String> {
        @Override
        public String name() {
            return "texts";
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Store.class)
    record Numbers() implements Store<Integer> {
        @Override
        public String name() {
            return "numbers";
        }
    }

    @Decorates(value = Store.class, order = 1)
    record Caching<T>(Store<T> inner) implements Store<T> {
        @Override
        public String name() {
            return "cached " + inner.name();
        }
    }

    @Decorates(Store.class)
    record Rounding(Store<Integer> inner) implements Store<Integer> {
        @Override
        public String name() {
            return "rounded " + inner.name();
        }
    }

    @Service
    static class Stores {
        @Inject
        Store<Integer> numbers;

        @Autowired
        Store<String> texts;

        @Autowired
        List<Store<Integer>> list;
    }

    @Test
    void aGenericDecoratorWrapsWhatItsTypeArgumentsFit() {
        Wiring.of(Texts.class, Numbers.class, Caching.class, Rounding.class, Stores.class)
                .run(app -> {
                    Stores stores = app.inScope(() -> app.get(Stores.class));
                    assertThat(stores.texts.name()).isEqualTo("cached texts");
                    assertThat(stores.numbers.name()).isEqualTo("cached rounded numbers");
                    assertThat(app.injector().getAssignable(Store.class)).hasSize(2);
                    assertThat(app.injector().getAssignable(Texts.class)).isEmpty();
                    assertThat(stores.list).map(Store::name).containsExactly("cached rounded numbers");
                });
    }

    @Test
    void aModulesValueIsDecoratedToo() {
        Wiring.of(Inner.class)
                .module(bindings -> bindings.bind(Greeter.class).toValue(() -> "value"))
                .runOnce(app -> {
                    assertThat(app.get(Greeter.class).greet()).isEqualTo("(value)");
                    app.context().close();
                    assertThat(app.log()).containsExactly("closed Inner");
                });
    }

    @Decorates(Greeter.class)
    static class TakesNothing implements Greeter {
        @Override
        public String greet() {
            return "";
        }
    }

    @Decorates(Greeter.class)
    record Needy(Greeter inner, Runnable missing) implements Greeter {
        @Override
        public String greet() {
            return "";
        }
    }

    @Test
    void aDecoratorThatCannotWorkIsReported() {
        assertThat(Wiring.of(Inner.class).onlyError()).contains(Inner.class.getName(), "nothing to wrap");
        assertThat(Wiring.of(Plain.class, TakesNothing.class).onlyError()).contains("TakesNothing(Greeter inner, ...)");
        assertThat(Wiring.of(Plain.class, Needy.class).onlyError())
                .contains("MISSING_SERVICE", "Chain: Plain -> Needy");
    }

    @Decorates(Greeter.class)
    record Failing(Greeter inner) implements Greeter {
        Failing {
            throw new ArithmeticException("no layer");
        }

        @Override
        public String greet() {
            return "";
        }
    }

    @Test
    void aServiceWhoseDecoratorFailsIsStillDisposed() {
        Wiring.of(Failing.class, Many.class)
                .with(runner -> runner.withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor())))
                .runOnce(app -> {
                    assertThatThrownBy(() -> app.get(Greeter.class)).hasRootCauseMessage("no layer");
                    assertThat(app.log()).containsExactly("closed Many");
                });
    }
}
