package dev.autoinject.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import dev.autoinject.ServiceModule;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.plan.PlanCache;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ContextConsumer;
import org.springframework.util.function.ThrowingSupplier;

/** Runs a test on a real context twice: on Spring's path, and on the fast path once its plans are warm. */
public final class Wiring {
    private final ApplicationContextRunner runner;
    private final AheadOfTime aot;
    private final WarmUp warmUp;

    private Wiring(ApplicationContextRunner runner, AheadOfTime aot, WarmUp warmUp) {
        this.runner = runner;
        this.aot = aot;
        this.warmUp = warmUp;
    }

    public record App(AssertableApplicationContext context, Injector injector, Journal journal) {
        public <T> T bean(Class<T> type) {
            return context.getBean(type);
        }

        public <T> T get(Class<T> type) {
            return injector.get(type);
        }

        public <T> T inScope(ThrowingSupplier<T> work) {
            try (ServiceScope scope = injector.openScope()) {
                return work.get();
            }
        }

        public <T> T as(Object value, ThrowingSupplier<T> work) {
            return with(new Object[] {value}, work);
        }

        public <T> T with(Object[] values, ThrowingSupplier<T> work) {
            try (ServiceScope scope = injector.openScope(values)) {
                return work.get();
            }
        }

        public List<String> log() {
            return journal.entries();
        }

        public PlanCache.Route route(Class<?> type) {
            Container container = bean(Container.class);
            return container
                    .plans()
                    .routeOf(container.resolution().catalog().services().stream()
                            .filter(each -> each.type() == type)
                            .findFirst()
                            .orElseThrow());
        }

        public long openScopes() {
            return bean(Container.class).scopes().openCount();
        }
    }

    public static Wiring of(Class<?>... classes) {
        return new Wiring(
                new ApplicationContextRunner(AheadOfTime::newContext)
                        .withConfiguration(AutoConfigurations.of(AutoInjectAutoConfiguration.class))
                        .withBean(Journal.class)
                        .withUserConfiguration(classes),
                AheadOfTime.EVERYWHERE ? new AheadOfTime() : null,
                WarmUp.STRICT);
    }

    public Wiring with(UnaryOperator<ApplicationContextRunner> change) {
        return new Wiring(change.apply(runner), aot == null ? null : new AheadOfTime(), warmUp);
    }

    /** Returns the same application, to be run from generated code. */
    public Wiring aheadOfTime(AheadOfTime generation) {
        return new Wiring(runner, generation, warmUp);
    }

    public Wiring properties(String... properties) {
        return with(each -> each.withPropertyValues(properties));
    }

    public Wiring module(ServiceModule module) {
        return with(each -> each.withBean("module", ServiceModule.class, () -> module));
    }

    /** Names the services that fail on purpose when they are created or disposed. */
    public Wiring failing(Class<?>... services) {
        return new Wiring(runner, aot, warmUp.with(new WarmUp.Fails(), services));
    }

    /** Gives the scope values that the services need in order to be warmed up. They are evicted afterwards. */
    public Wiring warmedAs(Object... values) {
        return new Wiring(runner, aot, warmUp.withValues(values));
    }

    /** Names the services that can have no plan. What a {@code @Bean} method makes need not be named. */
    public Wiring onSpringsPath(Class<?>... services) {
        return new Wiring(runner, aot, warmUp.with(new WarmUp.StaysOnSpringsPath(), services));
    }

    /** Gives the assisted arguments for the instance that warms a service's plan. */
    public Wiring warmedWith(Class<?> service, Object... arguments) {
        return new Wiring(runner, aot, warmUp.with(new WarmUp.Takes(List.of(arguments)), service));
    }

    public void run(ContextTest test) {
        new Wiring(runner.withPropertyValues("autoinject.fast-path=false"), aot, warmUp).runOnce(test);
        runOnce(app -> {
            warmUp.run(app);
            test.accept(app);
        });
    }

    public void runOnce(ContextTest test) {
        start(context -> {
            assertThat(context).hasNotFailed();
            test.accept(new App(context, context.getBean(Injector.class), context.getBean(Journal.class)));
        });
        assertThat(ThreadState.creations())
                .as("creations left on this thread's stack")
                .isEmpty();
    }

    /** Returns the report that stopped start-up. */
    public WiringException refusal() {
        AtomicReference<Throwable> failure = new AtomicReference<>();
        start(context -> failure.set(context.getStartupFailure()));
        assertThat(failure.get()).isInstanceOf(WiringException.class);
        return (WiringException) failure.get();
    }

    /** Returns the one problem that stopped start-up, as its code and message. */
    public String onlyError() {
        List<WiringProblem> errors = refusal().getProblems().stream()
                .filter(each -> each.severity() == WiringProblem.Severity.ERROR)
                .toList();
        assertThat(errors).hasSize(1);
        return errors.get(0).code() + " " + errors.get(0).message();
    }

    private void start(ContextConsumer<AssertableApplicationContext> test) {
        if (aot == null) {
            runner.run(test);
        } else {
            aot.run(runner, test);
        }
    }

    public interface ContextTest {
        void accept(App app) throws Throwable;
    }
}
