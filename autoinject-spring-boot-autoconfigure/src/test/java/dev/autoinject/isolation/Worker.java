package dev.autoinject.isolation;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** A task on a daemon thread of its own, so that a deadlock fails one test and not the run. */
final class Worker<T> extends FutureTask<T> {
    final Thread thread;

    private Worker(String name, Callable<T> work) {
        super(work);
        thread = new Thread(this, name);
        thread.setDaemon(true);
    }

    static <T> Worker<T> start(String name, Callable<T> work) {
        Worker<T> worker = new Worker<>(name, work);
        worker.thread.start();
        return worker;
    }

    /** Returns once the thread has blocked in the named method. */
    Worker<T> blockedIn(String method) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> thread.getState() != Thread.State.RUNNABLE
                        && Arrays.stream(thread.getStackTrace())
                                .anyMatch(frame -> frame.getMethodName().equals(method)));
        return this;
    }
}
