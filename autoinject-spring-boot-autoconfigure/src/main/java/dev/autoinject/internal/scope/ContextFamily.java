package dev.autoinject.internal.scope;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * An application context and its child contexts. They share their scopes, so a singleton that is being created in any
 * of them concerns all.
 */
final class ContextFamily {
    private volatile SingletonLock[] locks = {};

    synchronized void join(SingletonLock lock) {
        locks = Stream.concat(Arrays.stream(locks), Stream.of(lock)).toArray(SingletonLock[]::new);
    }

    synchronized void leave(SingletonLock lock) {
        locks = Arrays.stream(locks).filter(each -> !each.equals(lock)).toArray(SingletonLock[]::new);
    }

    /** Returns how often this thread holds their singleton locks. */
    int holds() {
        int holds = 0;
        for (SingletonLock lock : locks) {
            holds += lock.holds();
        }
        return holds;
    }

    /** Returns whether another thread cannot go on until this one has finished a singleton of any of the contexts. */
    boolean keepsWaiting(Thread other) {
        for (SingletonLock lock : locks) {
            if (lock.keepsWaiting(other)) {
                return true;
            }
        }
        return false;
    }
}
