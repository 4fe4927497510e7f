package dev.autoinject.entrypoints.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;

/** Lets a handler's result complete only after the delivery that called the handler has returned. */
public final class Threads {
    private Threads() {}

    /**
     * Completes once the calling thread has left the handler and the library, and waits for more work. A framework has no
     * callback that is sure to come after the library's, so this watches the thread's stack.
     */
    public static CompletableFuture<Void> afterThisDelivery() {
        Thread delivering = Thread.currentThread();
        return CompletableFuture.runAsync(
                () -> Visits.eventually(() -> assertIdle(delivering)), task -> new Thread(task).start());
    }

    private static void assertIdle(Thread thread) {
        StackTraceElement[] stack = thread.getStackTrace();
        assertThat(stack).noneMatch(frame -> frame.getClassName().startsWith("dev.autoinject."));
        assertThat(stack.length == 0 || stack[0].isNativeMethod())
                .as("%s waits", thread)
                .isTrue();
    }
}
