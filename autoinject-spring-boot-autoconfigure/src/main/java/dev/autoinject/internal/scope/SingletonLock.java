package dev.autoinject.internal.scope;

import java.util.function.Supplier;

/** Spring's lock round the making of singletons. */
public interface SingletonLock {
    /** Returns how often this thread holds it, which is more than never while it makes a singleton or a factory's product. */
    int holds();

    /** Returns whether another thread is queued for the lock that this one holds, or needs a singleton that it is creating. */
    boolean keepsWaiting(Thread other);

    /** Runs work that may take it, so that no thread that holds it can wait for this one for ever. */
    Object call(Supplier<Object> work);
}
