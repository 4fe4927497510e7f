package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.SpringInternals;
import dev.autoinject.internal.plan.Selective;
import java.util.concurrent.Executor;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.core.PriorityOrdered;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;

/** Carries the caller's scope into {@code @Async} methods, whatever executor they use, and into Boot's task executor. */
public final class AsyncPostProcessor implements BeanPostProcessor, PriorityOrdered, Selective {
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

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        // Other executors may run endless loops, such as a listener container's, whose messages must not share a scope.
        if (bootsExecutor && beanName.equals(TaskExecutionAutoConfiguration.APPLICATION_TASK_EXECUTOR_BEAN_NAME)) {
            gateway.whenInUse(() -> ScopeCarrier.install(bean, gateway.scopes()));
        }
        return bean;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof AsyncAnnotationBeanPostProcessor) {
            PointcutAdvisor advisor = SpringInternals.field(bean, "advisor", PointcutAdvisor.class);
            if (!(advisor.getAdvice() instanceof MethodInterceptor async)) {
                throw SpringInternals.changed("the advice of @Async being a MethodInterceptor");
            }
            // Beans are advised once, so the advice must be there already if the library comes into use later.
            MethodInterceptor carrying = new AsyncInterceptor(gateway.scopes(), async);
            DefaultPointcutAdvisor replacement = new DefaultPointcutAdvisor(advisor.getPointcut(), (MethodInterceptor)
                    call -> (gateway.isInUse() ? carrying : async).invoke(call));
            replacement.setOrder(HIGHEST_PRECEDENCE);
            SpringInternals.setField(bean, "advisor", replacement);
        }
        return bean;
    }
}
