package dev.autoinject.internal.scope;

import dev.autoinject.ServiceScope;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** An entry that the application made with {@code ServiceScope.enter()}. Unlike the library's own, it holds its scope. */
final class HeldEntry implements ServiceScope.Entry {
    private static final Log logger = LogFactory.getLog(HeldEntry.class);

    private final Thread thread = Thread.currentThread();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Scope scope;
    private final ScopeEntry entry;

    /** It takes over one hold on the scope. */
    HeldEntry(Scope scope) {
        this.scope = scope;
        this.entry = scope.enterForWork();
        entry.ifLeftOpen = this::closeLeftOpen;
        CurrentScope.unlinkClosed();
    }

    @Override
    public void close() {
        if (!thread.equals(Thread.currentThread())) {
            throw new IllegalStateException("This entry was made on thread '" + thread.getName()
                    + "', and cannot be closed on '" + Thread.currentThread().getName()
                    + "'. Fix: call ServiceScope.enter() on each thread that does the work.");
        }
        leave();
    }

    private void closeLeftOpen() {
        logger.warn("An entry from ServiceScope.enter() was left open when its request, task or call ended on thread '"
                + thread.getName() + "', and has been closed. Fix: enter in a try-with-resources statement.");
        leave();
    }

    private void leave() {
        if (closed.compareAndSet(false, true)) {
            try {
                entry.close();
            } finally {
                scope.release();
            }
        }
    }
}
