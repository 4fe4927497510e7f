package dev.autoinject.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;

/** A call of an {@code @InScope} method runs wholly in one fresh scope, on that scope's instance. */
class InScopeCallTest {
    @Service
    static class Unit extends Tracked {}

    /** Which objects a call saw: its own instance, the unit that this holds, and the current scope's unit. */
    record Seen(int instance, Unit held, Unit current, int closes) {}

    @Service
    static class Report extends Tracked {
        @Inject
        private Unit unit;

        @Inject
        private Injector injector;

        private String state = "new";

        Seen look() {
            state = "used";
            return new Seen(id(), unit, injector.get(Unit.class), unit.closes());
        }

        String state() {
            return state;
        }

        @InScope
        Seen apart() {
            return look();
        }

        @InScope
        List<Integer> nested(int more) {
            return more == 0
                    ? List.of(id())
                    : List.of(id(), injector.get(Report.class).nested(more - 1).get(0));
        }

        @Async
        @InScope
        CompletableFuture<Seen> laterApart() {
            return CompletableFuture.completedFuture(look());
        }

        @Async
        CompletableFuture<Seen> later() {
            return CompletableFuture.completedFuture(look());
        }
    }

    @Service
    static class Holder {
        @Inject
        Report report;
    }

    @EnableAsync
    static class Threads implements AsyncConfigurer {
        @Override
        public Executor getAsyncExecutor() {
            return task -> new Thread(task).start();
        }
    }

    private static final Wiring REPORTS = Wiring.of(Unit.class, Report.class, Holder.class, Threads.class);

    private static void assertOneScope(Wiring.App app, Seen seen) {
        assertThat(seen.current()).isSameAs(seen.held());
        assertThat(seen.closes()).isZero();
        TestApp.eventually(() -> assertThat(app.openScopes()).isZero());
        assertThat(seen.held().closes()).isOne();
    }

    @Test
    void aCallStaysInOneScopeWhoeverMakesIt() {
        REPORTS.run(app -> {
            Report proxy = app.bean(Report.class);
            for (Seen seen : List.of(
                    proxy.apart(), proxy.laterApart().get(), proxy.later().get())) {
                assertOneScope(app, seen);
            }
            assertThat(app.log()).filteredOn("closed Report"::equals).hasSize(3);

            List<Seen> calls = app.inScope(() -> {
                Report held = app.get(Holder.class).report;
                List<Seen> all = List.of(
                        held.apart(),
                        held.laterApart().get(),
                        proxy.apart(),
                        proxy.laterApart().get());
                assertThat(held.state()).isEqualTo("new");
                assertThat(all)
                        .extracting(Seen::instance)
                        .doesNotHaveDuplicates()
                        .doesNotContain(held.id());
                assertThat(held.later().get().instance()).isEqualTo(held.id());
                assertThat(held.nested(1)).doesNotHaveDuplicates().doesNotContain(held.id());
                return all;
            });
            calls.forEach(seen -> assertOneScope(app, seen));
        });
    }

    interface Step {
        String run();
    }

    @Service(types = Step.class)
    static class Counting implements Step {
        private int calls;

        @Override
        @InScope
        public String run() {
            return "step " + ++calls;
        }
    }

    @Decorates(Step.class)
    static class Plain implements Step {
        private final Step inner;
        private int calls;

        Plain(Step inner) {
            this.inner = inner;
        }

        @Override
        public String run() {
            return "decorator " + ++calls + ", " + inner.run();
        }
    }

    @Decorates(Step.class)
    static class Marked extends Plain {
        Marked(Step inner) {
            super(inner);
        }

        @Override
        @InScope
        public String run() {
            return super.run();
        }
    }

    private static List<String> callsOfADecoratedService(Wiring.App app) {
        return app.inScope(() -> List.of(
                app.get(Step.class).run(),
                app.get(Step.class).run(),
                app.bean(Step.class).run()));
    }

    @Test
    void eachDecoratorRunsOnce() {
        Wiring.of(Counting.class, Plain.class)
                .run(app -> assertThat(callsOfADecoratedService(app))
                        .containsExactly("decorator 1, step 1", "decorator 2, step 1", "decorator 1, step 1"));
        Wiring.of(Counting.class, Marked.class)
                .run(app -> assertThat(callsOfADecoratedService(app)).containsOnly("decorator 1, step 1"));
    }

    /** Like a base class that gRPC generates. */
    static class Generated {
        public final String bindService() {
            return "bound";
        }
    }

    @InScope
    static class Endpoint extends Generated {
        @Inject
        private Unit unit;

        int call() {
            return unit.id();
        }
    }

    static class Closed {
        @InScope
        public final void call() {}
    }

    @Test
    void onlyAFinalMethodThatNeedsTheScopeIsRefused() {
        Wiring.of(Unit.class, Endpoint.class).runOnce(app -> {
            Endpoint endpoint = app.bean(Endpoint.class);
            assertThat(endpoint.call()).isNotEqualTo(endpoint.call());
            assertThat(endpoint.bindService()).isEqualTo("bound");
        });
        assertThat(Wiring.of(Closed.class).onlyError()).contains("UNPROXYABLE", "Closed.call()");
    }
}
