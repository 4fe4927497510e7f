package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplicationRunListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.OrderComparator;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/**
 * Gives each singleton runner a fresh scope. Boot has no hook round a runner, and a proxy would change the class of what
 * is often the application's main bean. So for the moment in which Boot lists and sorts the runners, each gets two more
 * beside it: one that opens its scope and one that ends it. That moment comes after all listeners of the start.
 */
final class RunnerScope implements SpringApplicationRunListener, Ordered {
    private static final String RELIANCE = "Boot sorting its runners with the bean factory's comparator";

    private @Nullable Runnable removeGates;
    private @Nullable ScopeEntry entry;

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public void started(ConfigurableApplicationContext context, @Nullable Duration timeTaken) {
        if (context.isRunning()
                && context.getBeanFactory().getSingleton(Container.NAME) instanceof Container container
                && container.gateway().isInUse()) {
            addGates(container.gateway().beanFactory(), container.scopes());
        }
    }

    @Override
    public void ready(ConfigurableApplicationContext context, @Nullable Duration timeTaken) {
        if (removeGates() && context.isRunning()) {
            throw Reliance.RUNNERS.broken(RELIANCE);
        }
    }

    @Override
    public void failed(@Nullable ConfigurableApplicationContext context, Throwable exception) {
        removeGates();
        endScope();
    }

    private void addGates(DefaultListableBeanFactory beanFactory, ScopeManager scopes) {
        List<Object> runners = Stream.<Class<?>>of(ApplicationRunner.class, CommandLineRunner.class)
                .flatMap(type -> Arrays.stream(beanFactory.getBeanNamesForType(type)))
                .distinct()
                .filter(beanFactory::isSingleton)
                .map(beanFactory::getBean)
                .toList();
        if (runners.isEmpty()) {
            return;
        }
        Reliance.RUNNERS.require();
        List<String> names = new ArrayList<>();
        for (int i = 0; i < runners.size() * 2; i++) {
            names.add("autoInjectRunnerGate" + i);
            beanFactory.registerSingleton(names.get(i), new Gate(scopes, runners.get(i / 2), i % 2 == 0));
        }
        Comparator<Object> replaced = beanFactory.getDependencyComparator();
        OrderComparator order = replaced instanceof OrderComparator own ? own : AnnotationAwareOrderComparator.INSTANCE;
        beanFactory.setDependencyComparator(new GatesBeside(order, runners));
        removeGates = () -> {
            beanFactory.setDependencyComparator(replaced);
            names.forEach(beanFactory::destroySingleton);
        };
    }

    /** Returns whether they were still there. */
    private boolean removeGates() {
        Runnable remove = removeGates;
        removeGates = null;
        if (remove != null) {
            remove.run();
        }
        return remove != null;
    }

    private void endScope() {
        if (entry != null) {
            Scope scope = Objects.requireNonNull(entry.scope());
            entry.close();
            entry = null;
            scope.release();
        }
    }

    private final class Gate implements CommandLineRunner {
        private final ScopeManager scopes;
        final Object runner;
        final boolean opens;

        Gate(ScopeManager scopes, Object runner, boolean opens) {
            this.scopes = scopes;
            this.runner = runner;
            this.opens = opens;
        }

        @Override
        public void run(String... arguments) {
            if (removeGates()) {
                throw Reliance.RUNNERS.broken(RELIANCE);
            }
            endScope();
            if (opens) {
                entry = scopes.open().enterForWork();
            }
        }
    }

    /** Sorts as before, and puts each runner between its gates. */
    private final class GatesBeside extends OrderComparator {
        private final OrderComparator order;
        private final IdentityHashMap<Object, Integer> positions = new IdentityHashMap<>();

        GatesBeside(OrderComparator order, List<Object> runners) {
            this.order = order;
            runners.forEach(runner -> positions.put(runner, positions.size()));
        }

        @Override
        public Comparator<Object> withSourceProvider(OrderSourceProvider sources) {
            return Comparator.comparing(this::runnerOf, order.withSourceProvider(sources))
                    .thenComparingInt(each -> positions.getOrDefault(runnerOf(each), -1))
                    .thenComparingInt(each -> each instanceof Gate gate ? (gate.opens ? -1 : 1) : 0);
        }

        private Object runnerOf(Object each) {
            if (!(each instanceof Gate gate)) {
                return each;
            }
            // Boot has its list by now, so no runner need ever see them.
            removeGates();
            return gate.runner;
        }

        @Override
        public int compare(@Nullable Object one, @Nullable Object other) {
            return order.compare(one, other);
        }

        @Override
        public @Nullable Integer getPriority(Object object) {
            return order.getPriority(object);
        }
    }
}
