package dev.autoinject.internal.scope;

import java.util.function.Supplier;

/** Spring's lock round the making of singletons. */
public interface SingletonLock {
    /** Returns how often this thread holds it, which is more than never while it makes a singleton or a factory's product. */
    int holds();

    /** Returns whether this thread holds it while another is queued for it. */
    boolean keepsWaiting(Thread other);

    /** Runs work that may take it, so that no thread that holds it can wait for this one for ever. */
    Object call(Supplier<Object> work);
}
