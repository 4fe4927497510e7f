package dev.autoinject.values;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

/** Runs in the {@code soak} profile only. */
class ManyValuesSoak {
    private static final int VALUES = 1_000_000;
    private static final int LIMIT = 10_000;
    private static final int SETTLED = 100_000;

    /** Less than 5 bytes for each value after {@link #SETTLED}, so that keeping even the smallest object for each shows. */
    private static final long ALLOWED_GROWTH = 4L << 20;

    static class Tally {
        final LongAdder created = new LongAdder();
        final LongAdder disposed = new LongAdder();
        final LongAdder misused = new LongAdder();
    }

    static class Counted implements AutoCloseable {
        private final Tally tally;
        private boolean closed;

        Counted(Tally tally) {
            this.tally = tally;
            tally.created.increment();
        }

        void requireOpen() {
            if (closed) {
                tally.misused.increment();
            }
        }

        @Override
        public void close() {
            requireOpen();
            closed = true;
            tally.disposed.increment();
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Connection extends Counted {
        Connection(Tally tally) {
            super(tally);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool extends Counted {
        private final Tenant tenant;
        private final Connection connection;

        Pool(Tally tally, Tenant tenant, Connection connection) {
            super(tally);
            this.tenant = tenant;
            this.connection = connection;
        }

        Tenant tenant() {
            requireOpen();
            connection.requireOpen();
            return tenant;
        }
    }

    record Router(Pool pool) {}

    @Test
    void memoryStaysFlatOverAMillionValuesAndAllTheirInstancesAreDisposed() {
        Tally tally = new Tally();
        Wiring.of(Pool.class, Connection.class, Router.class)
                .with(runner -> runner.withBean(Tally.class, () -> tally))
                .runOnce(app -> {
                    serve(app, 0, SETTLED);
                    long settled = usedHeap();
                    serve(app, SETTLED, VALUES);

                    assertThat(usedHeap() - settled).isLessThan(ALLOWED_GROWTH);
                    assertThat(tally.created.sum() - tally.disposed.sum()).isEqualTo(2L * LIMIT);
                    assertThat(app.openScopes()).isZero();
                });
        assertThat(tally.created.sum()).isEqualTo(2L * VALUES);
        assertThat(tally.disposed.sum()).isEqualTo(2L * VALUES);
        assertThat(tally.misused.sum()).isZero();
    }

    /** Most values are left to the limit. One in ten is evicted by hand, while its scope still uses it. */
    private static void serve(Wiring.App app, int from, int to) {
        Pool pool = app.bean(Router.class).pool();
        for (int i = from; i < to; i++) {
            Tenant tenant = new Tenant("tenant-" + i);
            boolean evict = i % 10 == 0;
            Tenant served = app.as(tenant, () -> {
                pool.tenant();
                if (evict) {
                    app.injector().evict(tenant);
                }
                return pool.tenant();
            });
            assertThat(served).isSameAs(tenant);
        }
    }

    /** The serial collector leaves some dead objects in place, except in every fourth full collection. */
    private static long usedHeap() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 4; i++) {
            memory.gc();
            least = Math.min(least, memory.getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
