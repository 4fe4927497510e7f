package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.scope.Scopes;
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

/** Gives each run of a {@code @Scheduled} method a fresh scope, whichever scheduler the application chose. */
public record ScopedScheduling(Scopes scopes) implements SchedulingConfigurer {
    @Override
    public void configureTasks(ScheduledTaskRegistrar registrar) {
        TaskScheduler scheduler = registrar.getScheduler();
        if (scheduler != null) {
            registrar.setTaskScheduler(new Scheduler(scheduler, scopes));
        }
    }

    private record Scheduler(TaskScheduler delegate, Scopes scopes) implements TaskScheduler {
        @Override
        public Clock getClock() {
            return delegate.getClock();
        }

        @Override
        public @Nullable ScheduledFuture<?> schedule(Runnable task, Trigger trigger) {
            return delegate.schedule(new Run(task, scopes), trigger);
        }

        @Override
        public ScheduledFuture<?> schedule(Runnable task, Instant start) {
            return delegate.schedule(new Run(task, scopes), start);
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Instant start, Duration period) {
            return delegate.scheduleAtFixedRate(new Run(task, scopes), start, period);
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Duration period) {
            return delegate.scheduleAtFixedRate(new Run(task, scopes), period);
        }

        @Override
        public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Instant start, Duration delay) {
            return delegate.scheduleWithFixedDelay(new Run(task, scopes), start, delay);
        }

        @Override
        public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Duration delay) {
            return delegate.scheduleWithFixedDelay(new Run(task, scopes), delay);
        }
    }

    /** Keeps the qualifier, by which Spring picks the scheduler that {@code @Scheduled(scheduler = ...)} names. */
    private record Run(Runnable task, Scopes scopes) implements SchedulingAwareRunnable {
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
