package dev.autoinject.benchmarks.transients;

import dev.autoinject.Injector;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.Running;
import dev.autoinject.benchmarks.WebApp;
import jakarta.inject.Provider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.beans.factory.config.BeanDefinition;

/** One look-up of a graph of ten transients. Each peer is asked in its fastest idiomatic way. */
public class TransientBenchmark extends Measured {
    /** AutoInject in a running application. */
    @State(Scope.Benchmark)
    public static class Ours extends Running {
        final Injector injector = context.getBean(Injector.class);

        /** Starts it. */
        public Ours() {
            super(WebApp.typical(true).withNested(OurGraph.class).start());
        }
    }

    /** The same with a post-processor that must be given every instance. */
    @State(Scope.Benchmark)
    public static class PostProcessed extends Running {
        final Injector injector = context.getBean(Injector.class);

        /** Starts it. */
        public PostProcessed() {
            super(WebApp.typical(true)
                    .withPostProcessor()
                    .withNested(OurGraph.class)
                    .start());
        }
    }

    /** Prototypes in a running application without AutoInject. */
    @State(Scope.Benchmark)
    public static class Prototypes extends Running {
        /** Starts it. */
        public Prototypes() {
            super(WebApp.typical(false).start(more -> {
                for (Class<?> type : PeerGraph.CLASSES) {
                    more.registerBean(
                            type.getSimpleName(),
                            type,
                            definition -> definition.setScope(BeanDefinition.SCOPE_PROTOTYPE));
                }
            }));
        }

        Object root() {
            return context.getBean("PeerRoot");
        }
    }

    /** The containers that have nothing to do with a Spring application. */
    @State(Scope.Benchmark)
    public static class Peers {
        final Provider<PeerRoot> guice = com.google.inject.Guice.createInjector(com.google.inject.Stage.PRODUCTION)
                .getProvider(PeerRoot.class);
        final Roots dagger = DaggerTransientBenchmark_Roots.create();
        final Provider<PeerRoot> avaje =
                io.avaje.inject.BeanScope.builder().build().get(AvajeRoots.class).roots;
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

    /** The same, past a post-processor that does nothing. */
    @Benchmark
    public Object postProcessed(PostProcessed ours) {
        return ours.injector.get(OurGraph.Root.class);
    }

    /** Calls the constructors. */
    @Benchmark
    @Warmup(iterations = 3, time = 1)
    public Object byHand() {
        return PeerGraph.byHand();
    }

    /** The same on two threads at once, which shows what the machine alone loses. */
    @Benchmark
    @Threads(2)
    public Object byHandTwoThreads() {
        return PeerGraph.byHand();
    }

    /** Gets a prototype by name, which spares Spring the search by type. */
    @Benchmark
    public Object spring(Prototypes prototypes) {
        return prototypes.root();
    }

    /** Calls a provider that was looked up once. */
    @Benchmark
    @Warmup(iterations = 3, time = 1)
    public Object guice(Peers peers) {
        return peers.guice.get();
    }

    /** Calls the generated component. */
    @Benchmark
    @Warmup(iterations = 3, time = 1)
    public Object dagger(Peers peers) {
        return peers.dagger.root();
    }

    /** Calls an injected provider. */
    @Benchmark
    @Warmup(iterations = 3, time = 1)
    public Object avaje(Peers peers) {
        return peers.avaje.get();
    }
}
