package dev.autoinject.benchmarks.factories;

import com.google.inject.Guice;
import com.google.inject.Stage;
import com.google.inject.assistedinject.FactoryModuleBuilder;
import dev.autoinject.Assisted;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.Running;
import dev.autoinject.benchmarks.WebApp;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One call of a factory, whose product takes an argument, a singleton and a transient. */
public class FactoryBenchmark extends Measured {
    interface Exports {
        OurServices.Export to(String file);
    }

    static final class OurServices {
        private OurServices() {}

        @Service(lifetime = Lifetime.SINGLETON)
        static class Format {}

        @Service(lifetime = Lifetime.TRANSIENT)
        static class Buffer {}

        @Service(lifetime = Lifetime.TRANSIENT, factory = Exports.class)
        record Export(@Assisted String file, Format format, Buffer buffer) {}
    }

    /** Guice's factories need public types. */
    public interface GuiceExports {
        /** Makes the product. */
        GuiceExport to(String file);
    }

    @jakarta.inject.Singleton
    static class GuiceFormat {}

    static class GuiceBuffer {}

    /** The product of Guice's factory. */
    public static class GuiceExport {
        final String file;
        final GuiceFormat format;
        final GuiceBuffer buffer;

        @com.google.inject.Inject
        GuiceExport(@com.google.inject.assistedinject.Assisted String file, GuiceFormat format, GuiceBuffer buffer) {
            this.file = file;
            this.format = format;
            this.buffer = buffer;
        }
    }

    /** AutoInject's factory in a running application. */
    public static class Ours extends Running {
        final Exports exports = context.getBean(Exports.class);

        /** Starts it. */
        public Ours() {
            super(WebApp.typical(true).withNested(OurServices.class).start());
        }
    }

    /** Guice's factory. */
    @State(Scope.Benchmark)
    public static class Peer {
        final GuiceExports exports = Guice.createInjector(
                        Stage.PRODUCTION, new FactoryModuleBuilder().build(GuiceExports.class))
                .getInstance(GuiceExports.class);
    }

    /** Calls AutoInject's factory. */
    @Benchmark
    public Object autoInject(Ours ours) {
        return ours.exports.to("a.csv");
    }

    /** Calls the factory of Guice's assisted injection. */
    @Benchmark
    @Warmup(iterations = 3, time = 1)
    public Object guice(Peer peer) {
        return peer.exports.to("a.csv");
    }
}
