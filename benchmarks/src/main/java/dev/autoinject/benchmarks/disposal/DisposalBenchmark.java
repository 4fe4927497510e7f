package dev.autoinject.benchmarks.disposal;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.Running;
import dev.autoinject.benchmarks.WebApp;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.Assert;

/** Closing a scope in which a provider has made many disposable transients. Making them is not timed. */
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class DisposalBenchmark extends Measured {
    static final class Services {
        private Services() {}

        @Service
        static class Importer {
            @Inject
            private ObjectProvider<Row> rows;

            int closed;
        }

        @Service(lifetime = Lifetime.TRANSIENT)
        static class Row implements AutoCloseable {
            Runnable onClose = () -> {};

            @Override
            public void close() {
                onClose.run();
            }
        }
    }

    /** A scope that is filled before each call. */
    @SuppressWarnings("NullAway.Init")
    public static class FullScope extends Running {
        /** How many transients it holds. */
        @Param({"10000", "100000"})
        public int count;

        private ServiceScope scope;
        private Services.Importer importer;

        /** Starts the application. */
        public FullScope() {
            super(WebApp.typical(true)
                    .withPostProcessor()
                    .withNested(Services.class)
                    .start());
        }

        /** Opens and fills the scope. */
        @Setup(Level.Invocation)
        public void fill() {
            scope = context.getBean(Injector.class).openScope();
            importer = scope.get(Services.Importer.class);
            Runnable counter = () -> importer.closed++;
            for (int i = 0; i < count; i++) {
                importer.rows.getObject().onClose = counter;
            }
        }

        /** Checks that the work was done. */
        @TearDown(Level.Invocation)
        public void check() {
            Assert.state(importer.closed == count, () -> importer.closed + " of " + count + " were disposed");
        }
    }

    /** Closes the scope. */
    @Benchmark
    public void close(FullScope full) {
        full.scope.close();
    }
}
