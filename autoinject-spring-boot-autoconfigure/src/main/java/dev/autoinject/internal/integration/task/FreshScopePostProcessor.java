package dev.autoinject.internal.integration.task;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.scope.Frame;
import java.lang.reflect.Method;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.util.ClassUtils;

/**
 * Runs {@code @InScope} methods and transient runners in a fresh scope. Its advice goes outside what a bean has already, such as a
 * transaction, and inside {@code @Async}, whose post-processor comes next.
 */
@SuppressWarnings("serial")
public final class FreshScopePostProcessor extends AbstractBeanFactoryAwareAdvisingPostProcessor implements Selective {
    private final transient Gateway gateway;

    /** Creates a context's post-processor. */
    public FreshScopePostProcessor(Gateway gateway) {
        this.gateway = gateway;
        StaticMethodMatcherPointcut pointcut = new StaticMethodMatcherPointcut() {
            @Override
            public boolean matches(Method method, Class<?> type) {
                return ScopeNeed.of(method, type) == ScopeNeed.FRESH;
            }
        };
        pointcut.setClassFilter(this::hasInterestIn);
        this.advisor = new DefaultPointcutAdvisor(pointcut, (MethodInterceptor) this::callInFreshScope);
        setBeforeExistingAdvisors(true);
        setProxyTargetClass(true);
        setOrder(LOWEST_PRECEDENCE - 1);
    }

    @Override
    public boolean hasInterestIn(Class<?> type) {
        return gateway.models().of(type).inScope()
                || (ScopeNeed.isRunner(type) && isTransient(ClassUtils.getUserClass(type)));
    }

    private boolean isTransient(Class<?> type) {
        return gateway.services().stream()
                .anyMatch(service -> service.type() == type && service.lifetime() == Lifetime.TRANSIENT);
    }

    private @Nullable Object callInFreshScope(MethodInvocation invocation) throws Throwable {
        Class<?> type = ClassUtils.getUserClass(Objects.requireNonNull(invocation.getThis()));
        Frame frame = Frame.innermost(gateway.scopes());
        // A scoped service's proxy has opened the scope already, in order to find this very instance.
        if (frame != null && frame.takeOpenedFor(type)) {
            return invocation.proceed();
        }
        return gateway.scopes().inFresh(invocation::proceed);
    }
}
