package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.reliance.Members;
import dev.autoinject.internal.reliance.Reliance;
import java.util.concurrent.Executor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Carries the caller's scope into {@code @Async} methods, whatever executor they use, and into Boot's task executor. */
public final class AsyncPostProcessor
        implements BeanPostProcessor, PriorityOrdered, Selective, SmartInitializingSingleton {
    private static final String EXECUTOR = TaskExecutionAutoConfiguration.APPLICATION_TASK_EXECUTOR_BEAN_NAME;

    private final Gateway gateway;
    private final boolean bootsExecutor;

    /** Creates a context's post-processor, which leaves Boot's executor alone unless {@code bootsExecutor}. */
    public AsyncPostProcessor(Gateway gateway, boolean bootsExecutor) {
        this.gateway = gateway;
        this.bootsExecutor = bootsExecutor;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public boolean hasInterestIn(Class<?> type) {
        return Executor.class.isAssignableFrom(type);
    }

    /** Boot's executor is lazy, so its first use would be too late to say that it cannot carry scopes. */
    @Override
    public void afterSingletonsInstantiated() {
        if (bootsExecutor && gateway.isInUse()) {
            Reliance.TASK_EXECUTOR.requireIf(
                    () -> executorIs(ThreadPoolTaskExecutor.class) || executorIs(SimpleAsyncTaskExecutor.class));
        }
    }

    private boolean executorIs(Class<?> type) {
        return gateway.beanFactory().containsLocalBean(EXECUTOR)
                && gateway.beanFactory().isTypeMatch(EXECUTOR, type);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        // Other executors may run endless loops, such as a listener container's, whose messages must not share a scope.
        if (bootsExecutor && beanName.equals(EXECUTOR)) {
            gateway.whenInUse(() -> ScopeCarrier.install(bean, gateway.scopes()));
        }
        return bean;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof AsyncAnnotationBeanPostProcessor processor) {
            gateway.whenInUse(() -> replaceAdvisor(processor));
        }
        return bean;
    }

    /** This reaches the beans that are advised from now on. {@link EarlierAsyncProxies} has the others. */
    private void replaceAdvisor(AsyncAnnotationBeanPostProcessor processor) {
        Members members = Reliance.ASYNC_METHODS.require();
        PointcutAdvisor springs = members.read(processor, "advisor", PointcutAdvisor.class);
        DefaultPointcutAdvisor replacement =
                new DefaultPointcutAdvisor(springs.getPointcut(), new AsyncInterceptor(gateway.scopes(), springs));
        replacement.setOrder(HIGHEST_PRECEDENCE);
        members.write(processor, "advisor", replacement);
    }
}
