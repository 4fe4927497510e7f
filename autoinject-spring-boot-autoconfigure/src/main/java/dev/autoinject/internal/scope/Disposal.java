package dev.autoinject.internal.scope;

import java.util.Set;
import java.util.function.Consumer;

/** The pending disposal of one instance. */
public interface Disposal {
    /** Returns the name of the instance's service. */
    String name();

    /** Returns the instance as it was constructed. */
    Object instance();

    /** Returns whether running it waits for an asynchronous result. */
    boolean awaits();

    /** Runs every disposal callback, and reports each that fails. */
    void run(Consumer<Throwable> failures);

    /** Returns the services that it may call, directly or not. */
    Reach reach();

    /**
     * The services that one may call.
     *
     * @param names their names
     * @param late whether it may first use some of them after its own creation
     */
    record Reach(Set<String> names, boolean late) {}
}
