package dev.autoinject.internal.integration.quartz;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.reliance.Reliance;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.quartz.Job;
import org.quartz.SchedulerException;
import org.quartz.core.QuartzScheduler;
import org.quartz.core.QuartzSchedulerResources;
import org.quartz.impl.StdScheduler;
import org.springframework.beans.factory.BeanInitializationException;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Hooks into each local scheduler. Listeners would not do: Quartz skips the later ones when one fails, so a scope could
 * stay on a worker's thread, and it makes the job before it calls any.
 */
final class Schedulers implements BeanPostProcessor, Selective {
    private static final String FACTORY_BEAN = "org.springframework.scheduling.quartz.SchedulerFactoryBean";

    private final Gateway gateway;
    /** The names of the jobs that the container makes on a thread, while a job factory runs there. */
    @SuppressWarnings("ThreadLocalUsage") // One for each context; it is removed after each use.
    private final ThreadLocal<@Nullable Set<String>> made = new ThreadLocal<>();

    Schedulers(Gateway gateway) {
        this.gateway = gateway;
    }

    @Override
    public boolean hasInterestIn(Class<?> type) {
        return Job.class.isAssignableFrom(type);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Set<String> names = bean instanceof Job ? made.get() : null;
        if (names != null) {
            names.add(beanName);
        }
        try {
            if (schedulerOf(bean) instanceof StdScheduler scheduler && gateway.isInUse()) {
                hookInto(scheduler);
            }
        } catch (Exception failure) {
            throw new BeanInitializationException(
                    "Cannot give scopes to the jobs of the scheduler '" + beanName + "'", failure);
        }
        return bean;
    }

    /** Spring starts its factory's scheduler whether or not anyone asks for the product. */
    private static @Nullable Object schedulerOf(Object bean) throws Exception {
        return bean instanceof FactoryBean<?> factory
                        && Hierarchy.of(bean.getClass()).stream()
                                .anyMatch(type -> type.getName().equals(FACTORY_BEAN))
                ? factory.getObject()
                : bean;
    }

    private void hookInto(StdScheduler scheduler) throws SchedulerException {
        QuartzScheduler core = Reliance.QUARTZ.require().read(scheduler, "sched", QuartzScheduler.class);
        QuartzSchedulerResources resources =
                Reliance.QUARTZ.require().read(core, "resources", QuartzSchedulerResources.class);
        if (!(resources.getJobRunShellFactory() instanceof ScopedShells)) {
            resources.setJobRunShellFactory(
                    new ScopedShells(resources.getJobRunShellFactory(), scheduler, gateway.scopes()));
            core.setJobFactory(new ServiceJobs(core.getJobFactory(), gateway, made));
        }
    }
}
