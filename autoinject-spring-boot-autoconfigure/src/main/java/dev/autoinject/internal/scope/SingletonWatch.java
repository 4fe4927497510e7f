package dev.autoinject.internal.scope;

import org.jspecify.annotations.Nullable;

/**
 * Tells a scope whether this thread has started on a singleton since the scope was opened. Such a singleton, often a lazy
 * one that a request happens to need first, outlives the scope. Neither it nor its tasks may keep anything of the scope's.
 */
public interface SingletonWatch {
    /**
     * How far a thread was into creating singletons at one moment.
     *
     * @param singleton identifies the creation of the innermost singleton
     * @param thread the thread, unless it was creating none
     * @param lockHolds how often the thread held Spring's singleton lock
     */
    record Mark(@Nullable Object singleton, @Nullable Thread thread, int lockHolds) {
        public static final Mark NONE = new Mark(null, null, 0);
    }

    Mark mark();

    boolean singletonCreationStartedSince(Mark mark);
}
