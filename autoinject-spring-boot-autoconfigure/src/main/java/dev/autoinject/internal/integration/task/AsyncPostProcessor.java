package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.scope.Lease;
import dev.autoinject.internal.scope.Scopes;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Carries the caller's scope into {@code @Async} methods, whatever executor they use, and into Boot's task executor. It
 * adds no {@code TaskDecorator} bean: that would switch the application's own off on Boot 3.5, and reach the scheduler.
 */
public final class AsyncPostProcessor implements BeanPostProcessor, PriorityOrdered, Selective {
    private final Scopes scopes;

    /** Creates a context's post-processor. */
    public AsyncPostProcessor(Scopes scopes) {
        this.scopes = scopes;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public boolean hasInterestIn(Class<?> type) {
        return Executor.class.isAssignableFrom(type);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof AsyncAnnotationBeanPostProcessor) {
            DirectFieldAccessor fields = new DirectFieldAccessor(bean);
            if (fields.getPropertyValue("advisor") instanceof PointcutAdvisor advisor
                    && advisor.getAdvice() instanceof MethodInterceptor async) {
                DefaultPointcutAdvisor carrying =
                        new DefaultPointcutAdvisor(advisor.getPointcut(), new AsyncInterceptor(scopes, async));
                carrying.setOrder(HIGHEST_PRECEDENCE);
                fields.setPropertyValue("advisor", carrying);
            }
        } else if (isBootsExecutor(beanName) && bean instanceof ThreadPoolTaskExecutor pool) {
            pool.setTaskDecorator(around(bean));
        } else if (isBootsExecutor(beanName) && bean instanceof SimpleAsyncTaskExecutor simple) {
            simple.setTaskDecorator(around(bean));
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (isBootsExecutor(beanName) && bean instanceof ThreadPoolTaskExecutor pool) {
            ThreadPoolExecutor executor = pool.getThreadPoolExecutor();
            executor.setRejectedExecutionHandler(releasing(executor.getRejectedExecutionHandler()));
        }
        return bean;
    }

    /** Other executors may run endless loops, such as a listener container's, whose messages must not share a scope. */
    private static boolean isBootsExecutor(String beanName) {
        return beanName.equals(TaskExecutionAutoConfiguration.APPLICATION_TASK_EXECUTOR_BEAN_NAME);
    }

    private TaskDecorator around(Object executor) {
        // The executors have no getter for it.
        TaskDecorator own = (TaskDecorator) new DirectFieldAccessor(executor).getPropertyValue("taskDecorator");
        return task -> {
            Runnable decorated = own == null ? task : own.decorate(task);
            return scopes.capture().wrap(decorated);
        };
    }

    /** A handler that returns may have queued the task after all, so only a certain loss releases its scope at once. */
    private static RejectedExecutionHandler releasing(RejectedExecutionHandler handler) {
        return (task, executor) -> {
            boolean lost = true;
            try {
                handler.rejectedExecution(task, executor);
                lost = handler instanceof ThreadPoolExecutor.DiscardPolicy;
            } finally {
                if (lost && task instanceof Lease.Task carried) {
                    carried.lease().abandon();
                }
            }
        };
    }
}
