package dev.autoinject.benchmarks.transients;

import dev.autoinject.Injector;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.WebApp;
import jakarta.inject.Provider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;

/** One look-up of a graph of ten transients. Each peer is asked in its fastest idiomatic way. */
public class TransientBenchmark extends Measured {
    /** AutoInject in a running application. */
    @State(Scope.Benchmark)
    public static class Ours implements AutoCloseable {
        private final ConfigurableApplicationContext context = WebApp.start(true, OurGraph.class, more -> {});
        final Injector injector = context.getBean(Injector.class);

        @TearDown
        @Override
        public void close() {
            context.close();
        }
    }

    /** The peers, in a running application without AutoInject. */
    @State(Scope.Benchmark)
    public static class Peers implements AutoCloseable {
        final ConfigurableApplicationContext spring = WebApp.start(false, Object.class, more -> {
            for (Class<?> type : PeerGraph.CLASSES) {
                more.registerBean(
                        type.getSimpleName(), type, definition -> definition.setScope(BeanDefinition.SCOPE_PROTOTYPE));
            }
        });
        final Provider<PeerRoot> guice = com.google.inject.Guice.createInjector(com.google.inject.Stage.PRODUCTION)
                .getProvider(PeerRoot.class);
        final Roots dagger = DaggerTransientBenchmark_Roots.create();
        final Provider<PeerRoot> avaje =
                io.avaje.inject.BeanScope.builder().build().get(AvajeRoots.class).roots;

        @TearDown
        @Override
        public void close() {
            spring.close();
        }
    }

    @dagger.Component
    interface Roots {
        PeerRoot root();
    }

    /** Calls {@code Injector.get}. */
    @Benchmark
    public Object autoInject(Ours ours) {
        return ours.injector.get(OurGraph.Root.class);
    }

    /** The same on two threads at once. */
    @Benchmark
    @Threads(2)
    public Object autoInjectTwoThreads(Ours ours) {
        return ours.injector.get(OurGraph.Root.class);
    }

    /** Calls the constructors. */
    @Benchmark
    public Object byHand(Peers peers) {
        return PeerGraph.byHand();
    }

    /** The same on two threads at once, which shows what the machine alone loses. */
    @Benchmark
    @Threads(2)
    public Object byHandTwoThreads(Peers peers) {
        return PeerGraph.byHand();
    }

    /** Gets a prototype by name, which spares Spring the search by type. */
    @Benchmark
    public Object spring(Peers peers) {
        return peers.spring.getBean("PeerRoot");
    }

    /** Calls a provider that was looked up once. */
    @Benchmark
    public Object guice(Peers peers) {
        return peers.guice.get();
    }

    /** Calls the generated component. */
    @Benchmark
    public Object dagger(Peers peers) {
        return peers.dagger.root();
    }

    /** Calls an injected provider. */
    @Benchmark
    public Object avaje(Peers peers) {
        return peers.avaje.get();
    }
}
