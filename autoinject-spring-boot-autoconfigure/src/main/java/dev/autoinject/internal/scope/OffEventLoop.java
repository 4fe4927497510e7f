package dev.autoinject.internal.scope;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.springframework.util.ClassUtils;

/** Moves a disposal that waits off Reactor's threads, since the result that it waits for may need the same thread. */
final class OffEventLoop {
    private OffEventLoop() {}

    /** Holds the pool apart, so that it exists only where it is needed. */
    private static final class Pool {
        static final Executor THREADS = Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(task, "autoinject-disposal");
            thread.setDaemon(true);
            thread.setContextClassLoader(Pool.class.getClassLoader());
            return thread;
        });
    }

    static boolean isNeeded() {
        return ClassUtils.getAllInterfacesAsSet(Thread.currentThread()).stream()
                .anyMatch(type -> type.getName().equals("reactor.core.scheduler.NonBlocking"));
    }

    static void run(Runnable disposal) {
        Pool.THREADS.execute(disposal);
    }
}
