package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.CarriedTask;
import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.Objects;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Runs an executor's tasks, with the application's own decorator, in their submitters' scopes. It is no bean: that would
 * switch the application's decorator off on Boot 3.5, and reach the scheduler.
 */
record ScopeCarrier(ScopeManager scopes, @Nullable TaskDecorator own) implements TaskDecorator {
    /** Adds it to an executor of one of the two classes that Boot uses. */
    static void install(Object executor, ScopeManager scopes) {
        if (executor instanceof ThreadPoolTaskExecutor pool) {
            pool.setTaskDecorator(around(executor, scopes));
            ThreadPoolExecutor threads = pool.getThreadPoolExecutor();
            threads.setRejectedExecutionHandler(releasing(threads.getRejectedExecutionHandler()));
            if (threads.getQueue() instanceof PriorityBlockingQueue<?> queue && queue.comparator() != null) {
                LogFactory.getLog(ScopeCarrier.class)
                        .warn(
                                "The comparator of applicationTaskExecutor's queue will be given tasks that are wrapped in"
                                        + " order to carry their scope, so it cannot cast them. Fix: make the tasks Comparable"
                                        + " instead, or set autoinject.task-executor-scope=false.");
            }
        } else if (executor instanceof SimpleAsyncTaskExecutor simple) {
            simple.setTaskDecorator(around(executor, scopes));
        }
    }

    private static ScopeCarrier around(Object executor, ScopeManager scopes) {
        return new ScopeCarrier(
                scopes, Reliance.TASK_EXECUTOR.require().readIfSet(executor, "taskDecorator", TaskDecorator.class));
    }

    @Override
    public Runnable decorate(Runnable task) {
        Lease ofAsyncCall = AsyncInterceptor.takeSubmitted();
        boolean shared = ofAsyncCall != null;
        if (own == null) {
            return CarriedTask.of(ofAsyncCall != null ? ofAsyncCall : scopes.capture(), task, shared);
        }
        // A decorator that copies thread-locals, as Micrometer's does, must find the scope that the task will have.
        Lease lease = ofAsyncCall != null ? ofAsyncCall : Lease.onInheritedOrFresh(scopes);
        try {
            return CarriedTask.of(lease, Objects.requireNonNull(lease.visit(() -> own.decorate(task))), shared);
        } catch (RuntimeException | Error refused) {
            lease.abandon();
            throw refused;
        }
    }

    /** A handler that returns may have queued the task after all, so only a certain loss releases its scope at once. */
    private static RejectedExecutionHandler releasing(RejectedExecutionHandler handler) {
        return (task, executor) -> {
            boolean lost = true;
            try {
                handler.rejectedExecution(task, executor);
                lost = handler instanceof ThreadPoolExecutor.DiscardPolicy;
            } finally {
                if (lost && task instanceof CarriedTask carried) {
                    carried.abandon();
                }
            }
        };
    }
}
