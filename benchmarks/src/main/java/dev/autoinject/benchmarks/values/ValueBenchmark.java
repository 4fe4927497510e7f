package dev.autoinject.benchmarks.values;

import dev.autoinject.ServiceScope;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.values.TenantApp.Tenant;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Reading a scope value, and calling a per-value singleton, from a singleton. */
@Warmup(iterations = 5, time = 1)
public class ValueBenchmark extends Measured {
    /** How an application keeps its tenant without scope values. */
    private static final ThreadLocal<Tenant> CURRENT = new ThreadLocal<>();

    /** An application in which a tenant's scope stays open on the measuring thread. */
    @SuppressWarnings("NullAway.Init")
    public abstract static class InTenantsScope extends TenantApp {
        private ServiceScope scope;

        InTenantsScope(int tenants) {
            super(tenants);
        }

        /** Opens it. */
        @Setup(Level.Iteration)
        public void open() {
            Tenant tenant = nextTenant();
            scope = injector.openScope(tenant);
            CURRENT.set(tenant);
        }

        /** Closes it. */
        @TearDown(Level.Iteration)
        public void close() {
            CURRENT.remove();
            scope.close();
        }
    }

    /** Ten tenants, and one's open scope. */
    public static class OneOfTen extends InTenantsScope {
        /** Starts the application. */
        public OneOfTen() {
            super(10);
        }
    }

    /** As many tenants as the default limit allows, and one's open scope. */
    public static class OneOfTenThousand extends InTenantsScope {
        /** Starts the application. */
        public OneOfTenThousand() {
            super(10_000);
        }
    }

    /** Ten tenants, and no scope. */
    public static class Ten extends TenantApp {
        /** Starts the application. */
        public Ten() {
            super(10);
        }
    }

    /** As many tenants as the default limit allows, and no scope. */
    public static class TenThousand extends TenantApp {
        /** Starts the application. */
        public TenThousand() {
            super(10_000);
        }
    }

    /** Reads the tenant through a singleton's {@code @Inject} provider. */
    @Benchmark
    public Object provider(OneOfTen app) {
        return app.router.tenant.getObject();
    }

    /** Reads it from a thread-local. */
    @Benchmark
    public Object threadLocal(OneOfTen app) {
        return CURRENT.get();
    }

    /** One call through a scoped service's proxy. */
    @Benchmark
    public int scopedCall(OneOfTen app) {
        return app.router.perScope.next();
    }

    /** One call through a per-value singleton's proxy. */
    @Benchmark
    public int callAmongTen(OneOfTen app) {
        return app.router.perTenant.next();
    }

    /** The same with 10,000 tenants. */
    @Benchmark
    public int callAmongTenThousand(OneOfTenThousand app) {
        return app.router.perTenant.next();
    }

    /** Opens a scope for each tenant in turn, and calls once. Only a scope's first call searches among the tenants. */
    @Benchmark
    public int firstCallAmongTen(Ten app) {
        return app.callAsNextTenant();
    }

    /** The same with 10,000 tenants. */
    @Benchmark
    public int firstCallAmongTenThousand(TenThousand app) {
        return app.callAsNextTenant();
    }
}
