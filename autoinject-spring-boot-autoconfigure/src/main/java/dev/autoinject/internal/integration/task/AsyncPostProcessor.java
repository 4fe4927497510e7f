package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.reliance.Reliance;
import java.util.concurrent.Executor;
import org.aopalliance.intercept.MethodInterceptor;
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
        if (bean instanceof AsyncAnnotationBeanPostProcessor) {
            PointcutAdvisor advisor = Reliance.ASYNC_METHODS.require().read(bean, "advisor", PointcutAdvisor.class);
            if (!(advisor.getAdvice() instanceof MethodInterceptor async)) {
                throw Reliance.ASYNC_METHODS.broken("the advice of @Async being a MethodInterceptor");
            }
            // Beans are advised once, so the advice must be there already if the library comes into use later.
            MethodInterceptor carrying = new AsyncInterceptor(gateway.scopes(), async);
            DefaultPointcutAdvisor replacement = new DefaultPointcutAdvisor(advisor.getPointcut(), (MethodInterceptor)
                    call -> (gateway.isInUse() ? carrying : async).invoke(call));
            replacement.setOrder(HIGHEST_PRECEDENCE);
            Reliance.ASYNC_METHODS.require().write(bean, "advisor", replacement);
        }
        return bean;
    }
}
