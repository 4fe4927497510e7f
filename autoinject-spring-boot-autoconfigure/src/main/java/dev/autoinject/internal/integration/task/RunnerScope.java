package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Scope;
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
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.boot.context.event.SpringApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.OrderComparator;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/**
 * Gives each singleton runner a fresh scope. Boot has no hook round a runner, and a proxy would change the class of what
 * is often the application's main bean. So for the moment in which Boot lists and sorts the runners, each gets two more
 * beside it: one that opens its scope and one that ends it.
 */
public final class RunnerScope implements ApplicationListener<SpringApplicationEvent>, Ordered {
    private final Gateway gateway;
    private final DefaultListableBeanFactory beanFactory;
    private final List<String> gateNames = new ArrayList<>();
    private @Nullable Comparator<Object> replacedComparator;
    private @Nullable Frame frame;

    /** Creates a context's listener. */
    public RunnerScope(Gateway gateway) {
        this.gateway = gateway;
        this.beanFactory = gateway.beanFactory();
    }

    @Override
    public void onApplicationEvent(SpringApplicationEvent event) {
        if (event instanceof ApplicationStartedEvent started
                && beanFactory.equals(started.getApplicationContext().getBeanFactory())) {
            addGates();
        } else if ((event instanceof ApplicationReadyEvent ready && isOurs(ready.getApplicationContext()))
                || (event instanceof ApplicationFailedEvent failed && isOurs(failed.getApplicationContext()))) {
            removeGates();
            endScope();
        }
    }

    private boolean isOurs(@Nullable ConfigurableApplicationContext context) {
        return context != null && context.isActive() && beanFactory.equals(context.getBeanFactory());
    }

    private void addGates() {
        List<Object> runners = Stream.<Class<?>>of(ApplicationRunner.class, CommandLineRunner.class)
                .flatMap(type -> Arrays.stream(beanFactory.getBeanNamesForType(type)))
                .distinct()
                .filter(beanFactory::isSingleton)
                .map(beanFactory::getBean)
                .toList();
        for (int i = 0; i < runners.size() * 2; i++) {
            gateNames.add("autoInjectRunnerGate" + i);
            beanFactory.registerSingleton(gateNames.get(i), new Gate(runners.get(i / 2), i % 2 == 0));
        }
        if (!runners.isEmpty()) {
            replacedComparator = beanFactory.getDependencyComparator();
            OrderComparator order =
                    replacedComparator instanceof OrderComparator own ? own : AnnotationAwareOrderComparator.INSTANCE;
            beanFactory.setDependencyComparator(new GatesBeside(order, runners));
        }
    }

    private void removeGates() {
        if (!gateNames.isEmpty()) {
            beanFactory.setDependencyComparator(replacedComparator);
            gateNames.forEach(beanFactory::destroySingleton);
            gateNames.clear();
        }
    }

    private void endScope() {
        if (frame != null) {
            Scope scope = Objects.requireNonNull(frame.scope());
            frame.close();
            frame = null;
            scope.release();
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }

    private final class Gate implements CommandLineRunner {
        final Object runner;
        final boolean opens;

        Gate(Object runner, boolean opens) {
            this.runner = runner;
            this.opens = opens;
        }

        @Override
        public void run(String... arguments) {
            removeGates();
            endScope();
            if (opens) {
                frame = gateway.scopes().open().enter();
            }
        }
    }

    /** Sorts as before, and puts each runner between its gates. */
    private static final class GatesBeside extends OrderComparator {
        private final OrderComparator order;
        private final IdentityHashMap<Object, Integer> positions = new IdentityHashMap<>();

        GatesBeside(OrderComparator order, List<Object> runners) {
            this.order = order;
            runners.forEach(runner -> positions.put(runner, positions.size()));
        }

        @Override
        public Comparator<Object> withSourceProvider(OrderSourceProvider sources) {
            return Comparator.comparing(GatesBeside::runnerOf, order.withSourceProvider(sources))
                    .thenComparingInt(each -> positions.getOrDefault(runnerOf(each), -1))
                    .thenComparingInt(each -> each instanceof Gate gate ? (gate.opens ? -1 : 1) : 0);
        }

        private static Object runnerOf(Object each) {
            return each instanceof Gate gate ? gate.runner : each;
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
