package dev.autoinject.benchmarks.scoped;

import dev.autoinject.Injector;
import dev.autoinject.benchmarks.MapRequest;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.WebApp;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.springframework.context.ConfigurableApplicationContext;

/** Calls through proxies, and whole scopes, in AutoInject and in Spring's request scope. */
public class ScopedBenchmark extends Measured {
    /** A running application. */
    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init")
    public static class App {
        /** Whose scope is measured. */
        @Param({"autoinject", "spring"})
        public String container;

        ScopedApp.Front front;
        Supplier<AutoCloseable> opener;
        private ConfigurableApplicationContext context;

        /** Starts it. */
        @Setup
        public void start() {
            boolean ours = container.equals("autoinject");
            context = ScopedApp.start(WebApp.typical(ours));
            front = context.getBean(ScopedApp.Front.class);
            opener = ours ? context.getBean(Injector.class)::openScope : MapRequest::open;
        }

        /** Stops it. */
        @TearDown
        public void stop() {
            context.close();
        }
    }

    /** A scope that stays open on the measuring thread. */
    @State(Scope.Thread)
    @SuppressWarnings("NullAway.Init")
    public static class OpenScope {
        private AutoCloseable scope;

        /** Opens it. */
        @Setup(Level.Iteration)
        public void open(App app) {
            scope = app.opener.get();
        }

        /** Closes it. */
        @TearDown(Level.Iteration)
        public void close() throws Exception {
            scope.close();
        }
    }

    /** One call through a proxy whose instance exists. */
    @Benchmark
    public int proxyCall(App app, OpenScope scope) {
        return app.front.first.next();
    }

    /** Opens a scope, uses one service, and closes it. */
    @Benchmark
    public int scopeWithOne(App app) throws Exception {
        return inScope(app, front -> front.first.next());
    }

    /** The same with ten services. */
    @Benchmark
    public int scopeWithTen(App app) throws Exception {
        return inScope(app, ScopedApp.Front::ten);
    }

    /** The same on two threads at once. */
    @Benchmark
    @Threads(2)
    public int scopeWithTenTwoThreads(App app) throws Exception {
        return inScope(app, ScopedApp.Front::ten);
    }

    private static int inScope(App app, ToIntFunction<ScopedApp.Front> work) throws Exception {
        AutoCloseable scope = app.opener.get();
        try (scope) {
            return work.applyAsInt(app.front);
        }
    }
}
