package dev.autoinject.choice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.ImplementedBy;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceSource;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

class DefaultsTest {
    @ImplementedBy(SystemTime.class)
    interface Time {}

    static class SystemTime extends Tracked implements Time {}

    @Service(lifetime = Lifetime.SINGLETON, types = Time.class)
    static class RealTime implements Time {}

    @Service
    static class Timed {
        final Time byConstructor;

        @Inject
        List<Time> all;

        Timed(Time time) {
            byConstructor = time;
        }
    }

    @Test
    void aDefaultServesOnlyWhileNoRealServiceExists() {
        Wiring.of(Timed.class).run(app -> {
            Timed timed = app.inScope(() -> app.get(Timed.class));
            assertThat(timed.all).singleElement().isInstanceOf(SystemTime.class).isNotSameAs(timed.byConstructor);
            assertThat(app.log()).containsExactly("closed SystemTime", "closed SystemTime");
        });
        Wiring.of(Timed.class, RealTime.class)
                .run(app -> assertThat(app.inScope(() -> app.get(Timed.class)).all)
                        .containsExactly(app.bean(RealTime.class)));
    }

    @ImplementedBy(value = Memory.class, lifetime = Lifetime.SINGLETON)
    interface Reader {}

    @ImplementedBy(value = Memory.class, lifetime = Lifetime.SINGLETON)
    interface Writer {}

    static class Memory extends Tracked implements Reader, Writer {
        @Inject
        Counter counter;
    }

    @ImplementedBy(value = SimpleCounter.class, lifetime = Lifetime.SCOPED)
    interface Counter {
        int next();
    }

    static final class SimpleCounter implements Counter {
        private int count;

        @Override
        public int next() {
            return ++count;
        }
    }

    @Test
    void aDefaultHasItsLifetime() {
        Wiring.of().run(app -> {
            Memory memory = (Memory) app.inScope(() -> app.get(Reader.class));
            assertThat(app.get(Writer.class)).isSameAs(memory);
            for (int i = 0; i < 2; i++) {
                assertThat(app.inScope(() ->
                                memory.counter.next() + app.get(Counter.class).next()))
                        .isEqualTo(3);
            }
            assertThat(app.context()).doesNotHaveBean(Reader.class);
            assertThat(memory.closes()).isZero();
            app.context().close();
            assertThat(memory.closes()).isOne();
        });
    }

    static class Quiet extends Tracked implements Runnable {
        @Override
        public void run() {}
    }

    @Service
    static class Falling {
        @Inject(fallback = Quiet.class)
        Runnable task;
    }

    @Test
    void aFallbackIsCreatedInjectedAndDisposed() {
        Wiring.of(Falling.class).run(app -> {
            assertThat(app.inScope(() -> app.get(Falling.class)).task).isInstanceOf(Quiet.class);
            assertThat(app.log()).containsExactly("closed Quiet");
        });
        Runnable real = () -> {};
        Wiring.of(Falling.class)
                .with(runner -> runner.withBean(Runnable.class, () -> real))
                .run(app -> assertThat(app.inScope(() -> app.get(Falling.class)).task)
                        .isSameAs(real));
    }

    @ImplementedBy(String.class)
    interface Misfit {}

    record Needy(Executor missing) implements Runnable {
        @Override
        public void run() {}
    }

    static class Wrong {
        @Inject
        Misfit misfit;

        @Inject(fallback = Needy.class)
        Runnable needy;
    }

    static class WrongFallback {
        @Inject(fallback = Quiet.class)
        Time time;
    }

    @Test
    void defaultsAndFallbacksAreInTheReport() {
        assertThat(Wiring.of(Wrong.class, WrongFallback.class).refusal().getMessage())
                .contains(
                        "3 errors",
                        "The default implementation String is not a concrete Misfit",
                        "The fallback Quiet is not a concrete Time",
                        "Chain: Wrong -> Needy");
    }

    @Service(lifetime = Lifetime.SINGLETON)
    record Setting(Optional<Executor> absent) {}

    @Import(Setting.class)
    static class GuiceSetup {
        @Bean
        static com.google.inject.Injector guice(Journal journal, Setting setting) {
            return com.google.inject.Guice.createInjector(binder -> {
                binder.bind(Journal.class).toInstance(new Journal());
                binder.bind(Time.class).toProvider(() -> {
                    journal.add("guice made one");
                    return new RealTime();
                });
                binder.bind(new com.google.inject.TypeLiteral<Supplier<String>>() {})
                        .toInstance(() -> "generic");
                binder.bind(String.class)
                        .annotatedWith(com.google.inject.name.Names.named("host"))
                        .toInstance("example.org");
            });
        }
    }

    @Service
    record FromGuice(
            Time time,
            Journal journal,
            Supplier<String> supplier,
            @Inject(name = "host") String host,
            Optional<Supplier<Long>> other,
            Optional<StringBuilder> justInTime) {}

    @Test
    void guicesExplicitBindingsServeWhenSpringHasNoCandidate() {
        Wiring.of(GuiceSetup.class, FromGuice.class).run(app -> {
            assertThat(app.log()).isEmpty();
            FromGuice from = app.inScope(() -> app.get(FromGuice.class));
            assertThat(from.time()).isInstanceOf(RealTime.class);
            assertThat(from.journal()).isSameAs(app.journal());
            assertThat(List.of(from.supplier().get(), from.host())).containsExactly("generic", "example.org");
            assertThat(List.of(from.other(), from.justInTime())).containsOnly(Optional.empty());
        });
    }

    @Service
    record Sourced(Duration timeout, Executor missing) {}

    @Test
    void validationAsksASourceToo() {
        ServiceSource source =
                (type, name) -> type.toClass() == Duration.class ? Optional.of(() -> Duration.ZERO) : Optional.empty();
        assertThat(Wiring.of(Sourced.class)
                        .with(runner -> runner.withBean(ServiceSource.class, () -> source))
                        .onlyError())
                .contains("parameter 2 (missing)");
    }
}
