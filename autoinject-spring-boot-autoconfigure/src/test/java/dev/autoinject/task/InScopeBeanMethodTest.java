package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** {@code @InScope} on a {@code @Bean} method gives each call of the bean a scope. */
class InScopeBeanMethodTest {
    @Service
    static class Work implements AutoCloseable {
        @Inject
        Journal journal;

        private int steps;

        int step() {
            return ++steps;
        }

        @Override
        public void close() {
            journal.add("closed");
        }
    }

    static class Handler {
        private final Work work;

        Handler(Work work) {
            this.work = work;
        }

        int handle() {
            return work.step();
        }
    }

    @Service
    static class Counter {
        private int count;

        int next() {
            return ++count;
        }
    }

    @Configuration(proxyBeanMethods = false)
    static final class Functions {
        @Bean
        @InScope
        static IntSupplier lambda(Work work) {
            return work::step;
        }

        @Bean
        @InScope
        Handler handler(Work work, Injector injector, Journal journal) {
            journal.add("made in a scope: " + injector.currentScope().isPresent());
            return new Handler(work);
        }

        @Bean
        @InScope
        Counter counter() {
            return new Counter();
        }
    }

    @Test
    void eachCallHasAFreshScopeAndTheMethodItselfHasNone() {
        Wiring.of(Work.class, Functions.class).runOnce(app -> {
            assertThat(app.log()).containsExactly("made in a scope: false");
            for (IntSupplier call :
                    List.<IntSupplier>of(app.bean(IntSupplier.class), app.bean(Handler.class)::handle)) {
                app.journal().clear();
                assertThat(List.of(call.getAsInt(), call.getAsInt())).containsExactly(1, 1);
                assertThat(app.log()).containsExactly("closed", "closed");
            }
        });
    }

    @Test
    void aScopedServicesCallGoesToTheFreshScopesInstance() {
        Wiring.of(Work.class, Functions.class).runOnce(app -> {
            Counter proxy = app.bean(Counter.class);
            assertThat(app.inScope(() -> List.of(proxy.next(), proxy.next()))).containsExactly(1, 1);
            assertThat(List.of(proxy.next(), proxy.next())).containsExactly(1, 1);
        });
    }

    record Plain() {}

    static class Unproxyable {
        @Bean
        @InScope
        Plain plain() {
            return new Plain();
        }
    }

    @Test
    void aBeanThatCanHaveNoProxyStopsStartUp() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AutoInjectAutoConfiguration.class))
                .withUserConfiguration(Unproxyable.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("UNPROXYABLE", "plain()", "Fix:"));
    }
}
