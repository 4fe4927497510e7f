package dev.autoinject.internal.integration.quartz;

import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import org.quartz.Job;
import org.quartz.Scheduler;
import org.quartz.SchedulerConfigException;
import org.quartz.SchedulerException;
import org.quartz.core.JobRunShell;
import org.quartz.core.JobRunShellFactory;
import org.quartz.core.QuartzScheduler;
import org.quartz.spi.TriggerFiredBundle;

/** Opens one scope for an execution: the scheduler's thread makes the job in it, and a worker runs job and listeners. */
record ScopedShells(JobRunShellFactory own, Scheduler scheduler, ScopeManager scopes) implements JobRunShellFactory {
    @Override
    public void initialize(Scheduler initialized) throws SchedulerConfigException {
        own.initialize(initialized);
    }

    @Override
    public JobRunShell createJobRunShell(TriggerFiredBundle bundle) throws SchedulerException {
        return new Shell(scheduler, bundle, own.createJobRunShell(bundle), scopes.open());
    }

    private static final class Shell extends JobRunShell {
        private final JobRunShell own;
        private final Scope scope;

        Shell(Scheduler scheduler, TriggerFiredBundle bundle, JobRunShell own, Scope scope) {
            super(scheduler, bundle);
            this.own = own;
            this.scope = scope;
        }

        @Override
        public void initialize(QuartzScheduler core) throws SchedulerException {
            boolean willRun = false;
            ScopeEntry entry = scope.enterForDelivery();
            try {
                own.initialize(core);
                willRun = true;
            } finally {
                entry.close();
                if (!willRun) {
                    scope.release();
                }
            }
        }

        @Override
        public void run() {
            ScopeEntry entry = scope.enterForDelivery();
            try {
                // Spring's QuartzJobBean goes on to executeInternal.
                entry.reserveFor(method -> Job.class.isAssignableFrom(method.getDeclaringClass())
                        && method.getName().startsWith("execute"));
                own.run();
            } finally {
                entry.close();
                scope.release();
            }
        }

        @Override
        public void requestShutdown() {
            own.requestShutdown();
        }
    }
}
