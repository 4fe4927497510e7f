package dev.autoinject.benchmarks;

import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.context.ConfigurableApplicationContext;

/** A benchmark's state that holds a running application. */
@State(Scope.Benchmark)
public abstract class Running {
    /** The application. */
    protected final ConfigurableApplicationContext context;

    /** Takes the application over. */
    protected Running(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Stops the application. */
    @TearDown
    public void stop() {
        context.close();
    }
}
