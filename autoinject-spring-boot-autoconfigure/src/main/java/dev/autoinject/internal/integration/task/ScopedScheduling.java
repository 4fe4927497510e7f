package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.SpringInternals;
import dev.autoinject.internal.scope.ScopeManager;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.Trigger;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.config.Task;

/** Gives each run of a {@code @Scheduled} method a fresh scope, whichever scheduler the application chose. */
public record ScopedScheduling(Gateway gateway) implements SchedulingConfigurer {
    @Override
    public void configureTasks(ScheduledTaskRegistrar registrar) {
        TaskScheduler scheduler = registrar.getScheduler();
        if (scheduler != null && gateway.isInUse()) {
            registrar.setTaskScheduler(new Scheduler(scheduler, gateway));
        }
    }

    private record Scheduler(TaskScheduler delegate, Gateway gateway) implements TaskScheduler {
        private Runnable scoped(Runnable task) {
            Runnable inner = task;
            while (inner.getClass().getName().startsWith(Task.class.getName() + "$")) {
                inner = SpringInternals.field(inner, "runnable", Runnable.class);
            }
            ReactiveRuns.giveScopesTo(inner, gateway);
            FutureRuns.keepScopesOf(inner, gateway.scopes());
            return new Run(task, gateway.scopes());
        }

        @Override
        public Clock getClock() {
            return delegate.getClock();
        }

        @Override
        public @Nullable ScheduledFuture<?> schedule(Runnable task, Trigger trigger) {
            return delegate.schedule(scoped(task), trigger);
        }

        @Override
        public ScheduledFuture<?> schedule(Runnable task, Instant start) {
            return delegate.schedule(scoped(task), start);
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Instant start, Duration period) {
            return delegate.scheduleAtFixedRate(scoped(task), start, period);
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Duration period) {
            return delegate.scheduleAtFixedRate(scoped(task), period);
        }

        @Override
        public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Instant start, Duration delay) {
            return delegate.scheduleWithFixedDelay(scoped(task), start, delay);
        }

        @Override
        public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Duration delay) {
            return delegate.scheduleWithFixedDelay(scoped(task), delay);
        }
    }

    /** Keeps the qualifier, by which Spring picks the scheduler that {@code @Scheduled(scheduler = ...)} names. */
    private record Run(Runnable task, ScopeManager scopes) implements SchedulingAwareRunnable {
        @Override
        public void run() {
            scopes.inFresh(() -> {
                task.run();
                return null;
            });
        }

        @Override
        public boolean isLongLived() {
            return task instanceof SchedulingAwareRunnable aware && aware.isLongLived();
        }

        @Override
        public @Nullable String getQualifier() {
            return task instanceof SchedulingAwareRunnable aware ? aware.getQualifier() : null;
        }

        @Override
        public String toString() {
            return task.toString();
        }
    }
}
