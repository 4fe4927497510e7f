package dev.autoinject.internal.scope;

import java.util.Set;
import java.util.function.Consumer;

/** The pending disposal of one instance. */
public interface Disposal {
    /** Returns the name of the instance's service. */
    String name();

    /** Returns the instance as it was constructed. */
    Object instance();

    /** Returns whether a callback returns a future or a publisher, for which {@link #run} will block. */
    boolean awaits();

    /** Runs every disposal callback, and reports each that fails. */
    void run(Consumer<Throwable> failures);

    /** Returns the services that the instance may call, directly or not. They are disposed after it. */
    Reach reach();

    /**
     * The services that an instance may call.
     *
     * @param names their bean names
     * @param late whether one of them may be created after the instance, through a provider or a proxy
     */
    record Reach(Set<String> names, boolean late) {}
}
