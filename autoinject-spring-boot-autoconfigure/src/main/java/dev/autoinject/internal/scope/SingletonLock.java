package dev.autoinject.internal.scope;

import java.util.function.Supplier;

/** The lock that Spring holds while it creates a singleton or a {@code FactoryBean}'s product. */
public interface SingletonLock {
    /** Returns how often this thread holds the lock. Each nested creation adds a hold. */
    int holds();

    /** Returns whether another thread is queued for the lock that this one holds, or needs a singleton that it is creating. */
    boolean keepsWaiting(Thread other);

    /** Runs work that may take the lock, in a way that cannot deadlock with a {@link Claim}; see {@link WaitGraph}. */
    Object call(Supplier<Object> work);
}
