package dev.autoinject.support;

import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.scope.CurrentScope;
import java.util.List;

/** What the library keeps on the calling thread. Only this class knows how that is stored. */
public final class ThreadState {
    private ThreadState() {}

    /** Returns whether the thread is in no scope and no creation. */
    public static boolean isClean() {
        return innermostEntry() == null && !RequestInference.isServingRequest();
    }

    /** Returns the record of what the thread entered last and has not left, or null. */
    public static Object innermostEntry() {
        return CurrentScope.top();
    }

    /** Returns what the thread is in the middle of creating, outermost first. */
    public static List<?> creations() {
        return RequestInference.chain().subjects();
    }
}
