package dev.autoinject.internal.scope;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** Asks the JVM about locks that are neither the library's nor Spring's singleton lock. */
final class ForeignLocks {
    private static final boolean MANAGED =
            ModuleLayer.boot().findModule("java.management").isPresent();

    private ForeignLocks() {}

    /** Returns the lock of this thread's for which another waits without a time limit. Virtual threads are not reported. */
    static @Nullable String heldAgainst(Thread other) {
        ThreadInfo info = MANAGED ? ManagementFactory.getThreadMXBean().getThreadInfo(other.getId()) : null;
        return info != null
                        && info.getThreadState() != Thread.State.TIMED_WAITING
                        && info.getLockOwnerId() == Thread.currentThread().getId()
                ? info.getLockName()
                : null;
    }
}
