package dev.autoinject.entrypoints;

import static dev.autoinject.entrypoints.support.Tenants.seenAs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.JobExecutionException;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.listeners.JobListenerSupport;
import org.quartz.listeners.TriggerListenerSupport;
import org.quartz.spi.JobFactory;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.quartz.QuartzJobBean;
import org.springframework.scheduling.quartz.SchedulerFactoryBean;

/** Runs jobs on Boot's scheduler, and on two whose job factories are the application's own. */
class QuartzTest extends EntryPointChecks {
    public static class Plain implements Job {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @Override
        public void execute(JobExecutionContext context) throws JobExecutionException {
            String label = labelOf(context);
            if (label.equals("parallel")) {
                visits.meet(label, visit);
            } else if (label.equals("kept")) {
                visits.note(label, injector.get(Receipt.class));
            } else if (visits.note(label, visit) == 1 && label.equals("refired")) {
                throw new JobExecutionException("once", true);
            } else if (label.equals("fails")) {
                throw new IllegalStateException("always");
            }
        }
    }

    @Service
    public static class Scoped implements Job, AutoCloseable {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        private String label;

        public void setLabel(String label) {
            visits.note("bound " + label, true);
        }

        @Override
        public void execute(JobExecutionContext context) {
            label = labelOf(context);
            visits.note(label, visit);
        }

        @Override
        public void close() {
            visits.note("closed " + label, visit);
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    public static class Transient extends QuartzJobBean implements AutoCloseable {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        private String label;

        public void setLabel(String label) {
            this.label = label;
        }

        @Override
        protected void executeInternal(JobExecutionContext context) {
            visits.note(label, visit);
        }

        @Override
        public void close() {
            visits.note("closed " + label, visit);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    public static class Singleton implements Job, AutoCloseable {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        private String label;

        @Override
        public void execute(JobExecutionContext context) {
            label = labelOf(context);
            visits.note(label, visit);
        }

        @Override
        public void close() {
            visits.note("closed " + label, true);
        }
    }

    public static class Marked implements Job {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @InScope
        @Override
        public void execute(JobExecutionContext context) {
            visits.note(labelOf(context), visit);
        }
    }

    @Service
    public static class Unmakeable implements Job {
        Unmakeable(Visit visit, Visits visits) {
            visits.note("unmakeable", visit);
            throw new IllegalStateException("always");
        }

        @Override
        public void execute(JobExecutionContext context) {}
    }

    public static class ForTenants implements Job {
        @Inject
        Tenants.Witness witness;

        @Inject
        Visits visits;

        @Override
        public void execute(JobExecutionContext context) {
            visits.note("tenants", witness.see());
        }
    }

    /** A scheduler of its own would switch Boot's off. */
    @Configuration(proxyBeanMethods = false)
    static class Others {
        @Bean(defaultCandidate = false)
        SchedulerFactoryBean lookingUp(AutowireCapableBeanFactory beans) {
            return scheduler(
                    (bundle, scheduler) -> beans.getBean(bundle.getJobDetail().getJobClass()));
        }

        @Bean(defaultCandidate = false)
        SchedulerFactoryBean copying(AutowireCapableBeanFactory beans) {
            return scheduler((bundle, scheduler) ->
                    beans.createBean(bundle.getJobDetail().getJobClass()));
        }

        private static SchedulerFactoryBean scheduler(JobFactory jobs) {
            SchedulerFactoryBean scheduler = new SchedulerFactoryBean();
            scheduler.setJobFactory(jobs);
            return scheduler;
        }
    }

    @Override
    App start() throws SchedulerException {
        App started = App.start("quartz", false, List.of(Tenants.class, QuartzTest.class));
        Visit visit = started.get(Visit.class);
        var listeners =
                started.context().getBean("quartzScheduler", Scheduler.class).getListenerManager();
        listeners.addJobListener(new JobListenerSupport() {
            @Override
            public String getName() {
                return "own";
            }

            @Override
            public void jobToBeExecuted(JobExecutionContext context) {
                started.visits().note("before " + labelOf(context), visit);
                if (labelOf(context).startsWith("as ")) {
                    started.get(Tenants.Witness.class).put(labelOf(context).substring("as ".length()));
                }
                if (labelOf(context).equals("refused")) {
                    throw new IllegalStateException("refused");
                }
            }

            @Override
            public void jobWasExecuted(JobExecutionContext context, JobExecutionException failure) {
                started.visits().note("after " + labelOf(context), visit);
            }
        });
        listeners.addTriggerListener(new TriggerListenerSupport() {
            @Override
            public String getName() {
                return "veto";
            }

            @Override
            public boolean vetoJobExecution(Trigger trigger, JobExecutionContext context) {
                return labelOf(context).equals("vetoed") && started.visits().note("before vetoed", visit) > 0;
            }
        });
        return started;
    }

    private static String labelOf(JobExecutionContext context) {
        return context.getMergedJobDataMap().getString("label");
    }

    private void fire(Class<? extends Job> job, String label) throws SchedulerException {
        fire("quartzScheduler", job, label);
    }

    private void fire(String scheduler, Class<? extends Job> job, String label) throws SchedulerException {
        app.context()
                .getBean(scheduler, Scheduler.class)
                .scheduleJob(
                        JobBuilder.newJob(job).usingJobData("label", label).build(),
                        TriggerBuilder.newTrigger().build());
    }

    @Test
    void parallelExecutionsShareNoInstance() throws SchedulerException {
        fire(Plain.class, "parallel");
        fire(Plain.class, "parallel");

        assertThat(visits.of("parallel", 2)).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"succeeds", "fails"})
    void theApplicationsListenerSharesTheScope(String label) throws SchedulerException {
        fire(Plain.class, label);

        assertThat(visits.one(label)).isEqualTo(visits.one("before " + label)).isEqualTo(visits.one("after " + label));
    }

    @ParameterizedTest
    @ValueSource(strings = {"refused", "vetoed"})
    void anExecutionThatAListenerStopsEndsItsScope(String label) throws SchedulerException {
        fire(Plain.class, label);

        Object visit = visits.one("before " + label);
        Visits.eventually(() -> assertThat(visits.isDisposed(visit)).isTrue());
        assertThat(visits.now(label)).isEmpty();
    }

    @Test
    void anImmediateRefireIsTheSameExecution() throws SchedulerException {
        fire(Plain.class, "refired");

        assertThat(Set.copyOf(visits.of("refired", 2))).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "quartzScheduler,Scoped",
        "quartzScheduler,Transient",
        "lookingUp,Scoped",
        "lookingUp,Transient",
        "copying,Scoped",
        "copying,Transient"
    })
    void aJobThatIsAServiceIsDisposedOnceAndBeforeWhatItUses(String scheduler, String lifetime)
            throws SchedulerException {
        String label = scheduler + lifetime;
        fire(scheduler, lifetime.equals("Scoped") ? Scoped.class : Transient.class, label);

        Object used = visits.one(label);
        app.assertAllDisposed();
        assertThat(visits.now("closed " + label)).containsExactly(used);
    }

    @Test
    void jobDataIsStillBoundToAService() throws SchedulerException {
        fire(Scoped.class, "data");

        assertThat(visits.one("bound data")).isEqualTo(true);
    }

    @Test
    void theCopyOfASingletonIsDisposedAndTheSingletonIsNot() throws SchedulerException {
        fire(Singleton.class, "copy");
        fire("lookingUp", Singleton.class, "itself");

        assertThat(visits.one("copy")).isNotEqualTo(visits.one("itself"));
        app.assertAllDisposed();
        assertThat(visits.now("closed copy")).hasSize(1);
        assertThat(visits.now("closed itself")).isEmpty();
    }

    @Test
    void aJobThatCannotBeMadeEndsItsScope() throws SchedulerException {
        fire(Unmakeable.class, "any");

        Object visit = visits.one("unmakeable");
        Visits.eventually(() -> assertThat(visits.isDisposed(visit)).isTrue());
    }

    @Test
    void inScopeOpensNoSecondScope() throws SchedulerException {
        fire(Marked.class, "marked");

        assertThat(visits.one("marked")).isEqualTo(visits.one("before marked"));
    }

    @Test
    void aTransientThatAJobLooksUpStaysItsOwn() throws SchedulerException {
        fire(Plain.class, "kept");

        assertThat(endsWithItsScope(visits.one("kept"))).isFalse();
    }

    @Test
    @SuppressWarnings("try")
    void anExecutionHasTheValueThatAListenerGaveItAndNotItsSchedulers() throws SchedulerException {
        int fired = 0;
        try (ServiceScope scope = app.get(Injector.class).openScope(new Tenant("of the caller"))) {
            for (String label : List.of("as acme", "as globex", "anonymous", "as acme")) {
                fire(ForTenants.class, label);
                visits.of("tenants", ++fired);
            }
        }

        assertThat(visits.now("tenants"))
                .containsExactly(seenAs("acme"), seenAs("globex"), Tenants.NONE, seenAs("acme"));
    }
}
