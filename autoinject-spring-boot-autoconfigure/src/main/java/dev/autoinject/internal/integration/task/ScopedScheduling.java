package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.integration.HandlerMethods;
import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Method;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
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
            Reliance.SCHEDULED_FUTURES.requireIf(() -> anyScheduled(FutureRuns::returnsFuture));
            Reliance.SCHEDULED_PUBLISHERS.requireIf(() -> anyScheduled(ReactiveRuns::isReactive));
            Reliance.SCHEDULED_COROUTINES.requireIf(() -> anyScheduled(KotlinDetector::isSuspendingFunction));
            registrar.setTaskScheduler(new Scheduler(scheduler, gateway));
        }
    }

    private boolean anyScheduled(Predicate<Method> test) {
        // The prefix also covers @Schedules, which holds a repeated @Scheduled.
        return HandlerMethods.any(gateway, "org.springframework.scheduling.annotation.Schedule", test);
    }

    private record Scheduler(TaskScheduler delegate, Gateway gateway) implements TaskScheduler {
        private Runnable scoped(Runnable task) {
            if (Reliance.SCHEDULED_PUBLISHERS.isAvailable()) {
                ReactiveRuns.giveScopesTo(unwrap(task, Reliance.SCHEDULED_PUBLISHERS), gateway);
            }
            if (Reliance.SCHEDULED_FUTURES.isAvailable()) {
                FutureRuns.keepScopesOf(unwrap(task, Reliance.SCHEDULED_FUTURES), gateway.scopes());
            }
            return new Run(task, gateway.scopes());
        }

        /** Returns the task inside the wrappers with which Spring records each run's outcome. */
        private static Runnable unwrap(Runnable task, Reliance reliance) {
            return task.getClass().getName().startsWith(Task.class.getName() + "$")
                    ? unwrap(reliance.require().read(task, "runnable", Runnable.class), reliance)
                    : task;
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
