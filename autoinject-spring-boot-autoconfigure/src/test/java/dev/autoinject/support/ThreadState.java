package dev.autoinject.support;

import dev.autoinject.internal.scope.Frame;
import java.util.List;

/** What the library keeps on the calling thread. Only this class knows how that is stored. */
public final class ThreadState {
    private ThreadState() {}

    /** Returns whether the thread is in no scope and no creation. */
    public static boolean isClean() {
        return innermostEntry() == null;
    }

    /** Returns the record of what the thread entered last and has not left, or null. */
    public static Object innermostEntry() {
        return Frame.top();
    }

    /** Returns what the thread is in the middle of creating, outermost first. */
    public static List<?> creations() {
        return Frame.subjects();
    }
}
