package dev.autoinject.benchmarks.request;

import dev.autoinject.benchmarks.Measured;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** One request's use of six ordinary services, and of one transactional service alone. */
// On two cores the JIT needs over ten seconds for a path through transactions and properties.
@Warmup(iterations = 16, time = 1)
public class RequestBenchmark extends Measured {
    /** The six as scoped services. */
    public static class Ours extends ShopApp {
        /** Starts the application. */
        public Ours() {
            super(Kind.AUTOINJECT, false);
        }
    }

    /** The same beside Spring Integration. */
    public static class OursIntegrated extends ShopApp {
        /** Starts the application. */
        public OursIntegrated() {
            super(Kind.AUTOINJECT, true);
        }
    }

    /** The six in Spring's request scope, without AutoInject. */
    public static class Requests extends ShopApp {
        /** Starts the application. */
        public Requests() {
            super(Kind.REQUEST_SCOPE, false);
        }
    }

    /** The same beside Spring Integration. */
    public static class RequestsIntegrated extends ShopApp {
        /** Starts the application. */
        public RequestsIntegrated() {
            super(Kind.REQUEST_SCOPE, true);
        }
    }

    /** The six as singletons, without AutoInject. */
    public static class Singletons extends ShopApp {
        /** Starts the application. */
        public Singletons() {
            super(Kind.SINGLETONS, false);
        }
    }

    /** Opens a scope, makes a call that uses all six, and closes the scope. */
    @Benchmark
    public int sixScoped(Ours app) throws Exception {
        return buy(app);
    }

    /** The same in Spring's request scope. */
    @Benchmark
    public int sixInRequestScope(Requests app) throws Exception {
        return buy(app);
    }

    /** The same call on singletons. */
    @Benchmark
    public int sixSingletons(Singletons app) {
        return app.checkout.buy(5);
    }

    /** The least that new instances could cost: those calls, and reading the property's current value. */
    @Benchmark
    public int sixFloor(Singletons app, Blackhole results) {
        results.consume(app.resolvePlaceholder());
        return app.checkout.buy(5);
    }

    /** The six scoped services beside Spring Integration. */
    @Benchmark
    public int integratedScoped(OursIntegrated app) throws Exception {
        return buy(app);
    }

    /** The same in Spring's request scope. */
    @Benchmark
    public int integratedInRequestScope(RequestsIntegrated app) throws Exception {
        return buy(app);
    }

    /** Opens a scope, calls one transactional service, and closes the scope. */
    @Benchmark
    public int transactionalScoped(Ours app) throws Exception {
        return reserve(app);
    }

    /** The same call on a singleton. */
    @Benchmark
    public int transactionalSingleton(Singletons app) {
        return app.stock.reserve(5);
    }

    private static int buy(ShopApp app) throws Exception {
        AutoCloseable scope = app.scopes.get();
        try (scope) {
            return app.checkout.buy(5);
        }
    }

    private static int reserve(ShopApp app) throws Exception {
        AutoCloseable scope = app.scopes.get();
        try (scope) {
            return app.stock.reserve(5);
        }
    }
}
