package dev.autoinject.benchmarks.generics;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.benchmarks.Measured;
import dev.autoinject.benchmarks.Running;
import dev.autoinject.benchmarks.WebApp;
import org.openjdk.jmh.annotations.Benchmark;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.Assert;

/** One new instance of a transient: a closed form of an open generic, and the same class written by hand. */
public class GenericBenchmark extends Measured {
    interface Store<T> {
        Class<T> type();
    }

    interface Codec<T> {}

    static final class Services {
        private Services() {}

        @Service(lifetime = Lifetime.SINGLETON, types = Codec.class)
        static class LongCodec implements Codec<Long> {}

        @Service(lifetime = Lifetime.SINGLETON, types = Codec.class)
        static class TextCodec implements Codec<String> {}

        @Service(lifetime = Lifetime.TRANSIENT, types = Store.class)
        record AnyStore<T>(Class<T> type, Codec<T> codec) implements Store<T> {}

        @Service(lifetime = Lifetime.TRANSIENT, types = Store.class)
        static final class TextStore implements Store<String> {
            final Class<String> type = String.class;
            final Codec<String> codec;

            TextStore(Codec<String> codec) {
                this.codec = codec;
            }

            @Override
            public Class<String> type() {
                return type;
            }
        }

        @Service(lifetime = Lifetime.SINGLETON)
        static class Stores {
            @Inject
            ObjectProvider<Store<Long>> closed;

            @Inject
            ObjectProvider<Store<String>> byHand;
        }
    }

    /** A running application with both. */
    public static class App extends Running {
        final Services.Stores stores = context.getBean(Services.Stores.class);

        /** Starts it. */
        public App() {
            super(WebApp.typical(true).withNested(Services.class).start());
            Assert.state(stores.closed.getObject().type() == Long.class, "The open service was not closed");
            Assert.isInstanceOf(Services.TextStore.class, stores.byHand.getObject());
        }
    }

    /** Gets the closed form from an injected provider. */
    @Benchmark
    public Object closed(App app) {
        return app.stores.closed.getObject();
    }

    /** Gets the class that was written by hand in the same way. */
    @Benchmark
    public Object byHand(App app) {
        return app.stores.byHand.getObject();
    }
}
