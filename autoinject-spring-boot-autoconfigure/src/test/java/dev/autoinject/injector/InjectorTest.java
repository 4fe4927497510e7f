package dev.autoinject.injector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Broadcast;
import dev.autoinject.Inject;
import dev.autoinject.InjectAll;
import dev.autoinject.InjectInto;
import dev.autoinject.Lifetime;
import dev.autoinject.NoInject;
import dev.autoinject.ScopedWorker;
import dev.autoinject.Service;
import dev.autoinject.Services;
import dev.autoinject.WiringException;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.annotation.Order;

class InjectorTest {
    @Service
    static class Unit extends Tracked {}

    static class Loose extends Tracked {
        final Journal byConstructor;

        @Inject
        Unit unit;

        @Value("${name:none}")
        String name;

        Loose(Journal journal) {
            byConstructor = journal;
        }

        @PostConstruct
        void ready() {
            journal.add("ready " + name);
        }

        private String describe(Unit real, @Inject(required = false) Runnable absent) {
            return real.getClass().getSimpleName() + " " + absent;
        }
    }

    @Test
    void createInjectIntoAndInvokeServeObjectsThatSpringDidNotMake() {
        Wiring.of(Unit.class).run(app -> {
            for (int i = 0; i < 2; i++) {
                Loose made = app.inScope(() -> app.injector().create(Loose.class));
                assertThat(made.byConstructor).isSameAs(app.journal());
                app.inScope(() -> assertThat(made.unit.self()).isSameAs(app.get(Unit.class)));
            }
            Loose given = app.injector().injectInto(new Loose(null));
            assertThat(given.unit).isSameAs(app.bean(Unit.class));
            Method describe = Loose.class.getDeclaredMethod("describe", Unit.class, Runnable.class);
            assertThat(app.inScope(() -> app.injector().invoke(given, describe)))
                    .isEqualTo("Unit null");
            assertThat(app.log())
                    .containsExactly("ready none", "closed Unit", "ready none", "closed Unit", "closed Unit");
            assertThat(app.context()).doesNotHaveBean(Loose.class);
            assertThatThrownBy(() -> app.injector().invoke("text", describe))
                    .hasMessageContaining("pass an instance of");
            assertThatThrownBy(() -> app.injector().create(Runnable.class))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("is abstract");
            assertThat(app.injector().find(Runnable.class)).isEmpty();
            assertThat(app.injector().find(Journal.class)).containsSame(app.journal());
        });
    }

    static class Part {
        @InjectInto
        Part other;

        int injections;

        @Inject
        void count(Journal journal) {
            injections++;
        }
    }

    static class Leaf extends Tracked {}

    @Service
    static class Whole {
        @InjectInto
        final Part first = new Part();

        @InjectInto
        final Part second = new Part();

        @InjectInto(order = 1)
        Leaf created;

        boolean createdInTime;

        Whole() {
            first.other = second;
            second.other = first;
        }

        @Inject(order = 2)
        void check() {
            createdInTime = created != null && first.injections == 0;
        }
    }

    @Test
    void partsThatReferToEachOtherAreEachInjectedOnce() {
        Wiring.of(Whole.class).run(app -> {
            Whole whole = app.inScope(() -> app.get(Whole.class));
            assertThat(List.of(whole.first.injections, whole.second.injections, whole.created.closes()))
                    .containsOnly(1);
            assertThat(whole.createdInTime).isTrue();
            assertThatThrownBy(() -> app.injector().injectInto(new Part()))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("Part -> Part");
        });
    }

    @InjectAll
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Everything {
        static Journal shared;
        final Journal fixed = null;
        Journal filled;
        Journal preset = new Journal();

        @NoInject
        Journal exempt;

        Runnable noService;
        List<Runnable> noServices;
        List<Journal> journals;
        String text;
        Everything next;
    }

    @Test
    void injectAllFillsTheNullFieldsThatHaveAService() {
        Wiring.of(Everything.class)
                .with(runner -> runner.withBean(String.class, () -> "a bean"))
                .run(app -> {
                    Everything all = app.get(Everything.class);
                    assertThat(all).hasAllNullFieldsOrPropertiesExcept("filled", "preset", "journals");
                    assertThat(Everything.shared).isNull();
                    assertThat(all.journals).containsExactly(all.filled);
                    assertThat(all.preset).isNotSameAs(app.journal());
                });
    }

    interface Observer {
        void notice(String what) throws IOException;
    }

    @Service(types = Observer.class)
    @Order(2)
    record Second(Journal journal) implements Observer {
        @Override
        public void notice(String what) throws IOException {
            journal.add("second " + what);
            if (what.isEmpty()) {
                throw new IOException("empty");
            }
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, types = Observer.class)
    @Order(1)
    record First(Journal journal) implements Observer {
        @Override
        public void notice(String what) {
            journal.add("first " + what);
        }
    }

    static class Announcer {
        @Inject
        @Broadcast
        Observer all;
    }

    static class Asker {
        @Inject
        @Broadcast
        Callable<String> all;
    }

    @Test
    void aBroadcastCallsEveryImplementationInOrder() {
        Wiring.of(Second.class, First.class, Announcer.class)
                .run(app -> app.inScope(() -> {
                    app.bean(Announcer.class).all.notice("news");
                    assertThat(app.log()).containsExactly("first news", "second news");
                    return assertThatThrownBy(
                                    () -> app.bean(Announcer.class).all.notice(""))
                            .isExactlyInstanceOf(IOException.class);
                }));
        Wiring.of(Announcer.class).runOnce(app -> {
            app.bean(Announcer.class).all.notice("unheard");
            assertThat(app.bean(Announcer.class).all).hasToString("Broadcast to 0 Observer");
        });
        assertThat(Wiring.of(Asker.class).onlyError()).contains("INVALID_DECLARATION", "Callable.call()");
    }

    static class Legacy {
        final Journal journal = Services.get(Journal.class);
        final Unit unit = Services.get(Unit.class);
    }

    @Test
    void servicesUsesTheCurrentScopesContextElseTheNewest() {
        Wiring.of(Unit.class, Legacy.class).runOnce(older -> {
            Wiring.of(Unit.class, Legacy.class).runOnce(newer -> {
                assertThat(newer.bean(Legacy.class).journal).isSameAs(newer.journal());
                assertThat(Services.injector()).isSameAs(newer.injector());
                older.inScope(() -> {
                    assertThat(Services.injectInto(new Leaf()).self())
                            .extracting("journal")
                            .isSameAs(older.journal());
                    assertThat(newer.injector().currentScope()).isEmpty();
                    assertThat(newer.inScope(Services::injector)).isSameAs(newer.injector());
                    return assertThat(newer.inScope(() -> older.get(Unit.class)))
                            .isSameAs(Services.get(Unit.class));
                });
            });
            assertThat(Services.injector()).isSameAs(older.injector());
        });
    }

    @Test
    void aClosedContextIsLetGo() {
        AtomicReference<WeakReference<Object>> factory = new AtomicReference<>();
        Wiring.of(Unit.class, Legacy.class).run(app -> {
            app.inScope(app.bean(Legacy.class).unit::id);
            factory.set(new WeakReference<>(app.context().getAutowireCapableBeanFactory()));
        });
        assertThatThrownBy(Services::injector)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("no application context");
        TestApp.eventually(() -> {
            System.gc();
            assertThat(factory.get().get()).isNull();
        });
    }

    @Test
    void aWorkerRunsEachItemInAScopeOfItsOwn() {
        Wiring.of(Unit.class).run(app -> {
            try (ScopedWorker<Integer, Unit> worker =
                    app.injector().worker(Unit.class, (Unit unit, Integer item) -> 6 / item > 0 ? unit : null)) {
                List<CompletableFuture<Unit>> futures =
                        Stream.of(1, 0, 2).map(worker::submit).toList();
                assertThat(worker.results())
                        .containsExactlyInAnyOrder(
                                futures.get(0).get(), futures.get(2).get())
                        .doesNotHaveDuplicates();
                assertThatThrownBy(futures.get(1)::get).hasCauseInstanceOf(ArithmeticException.class);
                assertThat(app.log()).hasSize(3);
                assertThat(worker.results()).isEmpty();
            }
            assertThatThrownBy(() -> app.injector().worker(Runnable.class, (runnable, item) -> item))
                    .hasMessageContaining("MISSING_SERVICE");
        });
    }

    @Test
    void aWorkersBacklogIsBoundedAndCloseCancelsIt() {
        Queue<Runnable> queue = new ArrayDeque<>();
        Wiring.of()
                .with(runner -> runner.withBean("taskExecutor", Executor.class, () -> queue::add))
                .runOnce(app -> {
                    ScopedWorker<Integer, Integer> worker =
                            app.injector().worker(Journal.class, (Journal journal, Integer item) -> item);
                    IntStream.range(0, ScopedWorker.MAX_BACKLOG).forEach(worker::submit);
                    assertThatThrownBy(() -> worker.submit(-1))
                            .isInstanceOf(RejectedExecutionException.class)
                            .hasMessageContaining("10000 unfinished");
                    queue.remove().run();
                    worker.submit(-2);
                    queue.forEach(Runnable::run);
                    assertThatThrownBy(() -> worker.results().toList())
                            .hasMessageContaining("1 results were given to their futures only");
                    assertThat(worker.results())
                            .hasSize(ScopedWorker.MAX_BACKLOG)
                            .startsWith(1)
                            .endsWith(-2);
                    CompletableFuture<Integer> pending = worker.submit(-3);
                    worker.close();
                    queue.forEach(Runnable::run);
                    assertThat(pending).isCancelled();
                    assertThat(worker.results()).isEmpty();
                    assertThatThrownBy(() -> worker.submit(-4)).hasMessageContaining("closed");
                });
    }

    @Test
    void lookUpsSeeASingletonRegisteredAfterStartUp() {
        Wiring.of().runOnce(app -> {
            assertThat(app.injector().find(Duration.class)).isEmpty();
            assertThat(app.injector().getAll(Duration.class)).isEmpty();
            app.context().getBeanFactory().registerSingleton("late", Duration.ZERO);
            assertThat(app.injector().find(Duration.class)).contains(Duration.ZERO);
            assertThat(app.injector().getAll(Duration.class)).containsExactly(Duration.ZERO);
        });
    }

    static class Configured {
        @Inject
        Journal journal;

        Configured(Thread notAService) {}
    }

    static class Holder {
        @InjectInto
        Configured given = new Configured(null);
    }

    @Test
    void theConstructorOfAPartThatIsGivenRaisesNoAlarm() {
        Wiring.of(Holder.class)
                .runOnce(app -> assertThat(app.bean(Holder.class).given.journal).isSameAs(app.journal()));
    }
}
