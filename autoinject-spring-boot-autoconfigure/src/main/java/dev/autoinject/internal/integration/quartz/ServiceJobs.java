package dev.autoinject.internal.integration.quartz;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.quartz.Job;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.spi.JobFactory;
import org.quartz.spi.TriggerFiredBundle;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.beans.PropertyAccessorFactory;

/**
 * Makes a job that is a service belong to its execution's scope.
 *
 * @param own the scheduler's factory
 * @param gateway the core
 * @param made where the names of the jobs that the container makes on this thread are noted
 */
record ServiceJobs(JobFactory own, Gateway gateway, ThreadLocal<@Nullable Set<String>> made) implements JobFactory {
    private static final String SPRING = "org.springframework.scheduling.quartz.";

    @Override
    public Job newJob(TriggerFiredBundle bundle, Scheduler scheduler) throws SchedulerException {
        Class<?> type = bundle.getJobDetail().getJobClass();
        ServiceDefinition service = gateway.services().stream()
                .filter(each -> each.type() == type && each.kind().isBean())
                .findFirst()
                .orElse(null);
        Scope scope = gateway.scopes().current();
        if (service == null || scope == null) {
            return own.newJob(bundle, scheduler);
        }
        ScopeEntry owning = scope.enterForWork();
        try {
            String factory = own.getClass().getName();
            boolean binds = factory.equals(SPRING + "SpringBeanJobFactory");
            // A singleton is copied as before, since executions that overlap would bind their data to one object.
            if (service.lifetime() == Lifetime.SINGLETON
                    || !(binds || factory.equals(SPRING + "AdaptableJobFactory"))) {
                return fromOwnFactory(service, bundle, scheduler);
            }
            Job job = (Job) gateway.instanceOf(service);
            if (binds) {
                bindData(job, bundle, scheduler);
            }
            return job;
        } catch (RuntimeException failure) {
            throw new SchedulerException("Cannot make the job " + type.getName(), failure);
        } finally {
            owning.close();
        }
    }

    /** The application's factory may ask the container, which then disposes the job, or make a copy, which we must. */
    @SuppressWarnings("ReferenceEquality")
    private Job fromOwnFactory(ServiceDefinition service, TriggerFiredBundle bundle, Scheduler scheduler)
            throws SchedulerException {
        Set<String> names = new HashSet<>();
        made.set(names);
        try {
            Job job = own.newJob(bundle, scheduler);
            Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(job), job);
            if (target.getClass() == service.type()
                    && !names.contains(service.name())
                    && gateway.beanFactory().getSingleton(service.name()) != job) {
                gateway.disposeWithScope(service, target);
            }
            return job;
        } finally {
            made.remove();
        }
    }

    /** Sets the properties that Spring's factory would. A QuartzJobBean sets its own. */
    private static void bindData(Job job, TriggerFiredBundle bundle, Scheduler scheduler) throws SchedulerException {
        if (Hierarchy.of(job.getClass()).stream()
                .noneMatch(type -> type.getName().equals(SPRING + "QuartzJobBean"))) {
            PropertyAccessorFactory.forBeanPropertyAccess(job)
                    .setPropertyValues(
                            new MutablePropertyValues(scheduler.getContext())
                                    .addPropertyValues(bundle.getJobDetail().getJobDataMap())
                                    .addPropertyValues(bundle.getTrigger().getJobDataMap()),
                            true);
        }
    }
}
