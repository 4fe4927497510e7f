package dev.autoinject.internal.integration.task;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.Infrastructure;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.proxy.InScopeAdvice;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ClassUtils;

/**
 * Runs {@code @InScope} methods and transient runners in a fresh scope. Its advice goes outside what a bean has already, such as a
 * transaction, and inside {@code @Async}, whose post-processor comes next.
 */
@SuppressWarnings("serial")
public final class FreshScopePostProcessor extends AbstractBeanFactoryAwareAdvisingPostProcessor implements Selective {
    private final transient Gateway gateway;
    private final transient StaticMethodMatcherPointcut pointcut = new StaticMethodMatcherPointcut() {
        @Override
        public boolean matches(Method method, Class<?> type) {
            return ScopeNeed.of(method, type) == ScopeNeed.FRESH;
        }
    };
    private final transient Advisor forOthers;
    private final transient Map<String, Advisor> forServices = new ConcurrentHashMap<>();

    public FreshScopePostProcessor(Gateway gateway) {
        this.gateway = gateway;
        pointcut.setClassFilter(this::hasInterestIn);
        this.forOthers = new DefaultPointcutAdvisor(pointcut, InScopeAdvice.forOthers(gateway.scopes()));
        this.advisor = forOthers;
        setBeforeExistingAdvisors(true);
        setProxyTargetClass(true);
        setOrder(LOWEST_PRECEDENCE - 1);
    }

    @Override
    @SuppressWarnings("EqualsNull")
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Object result = super.postProcessAfterInitialization(bean, beanName);
        if (result instanceof Advised advised && advised.indexOf(forOthers) >= 0) {
            ServiceDefinition service = gateway.serviceBeingMade(beanName);
            if (service != null && service.lifetime() != Lifetime.SINGLETON) {
                advised.replaceAdvisor(
                        forOthers, forServices.computeIfAbsent(beanName, name -> advisorFor(service, pointcut)));
            }
        }
        Method marked = gateway.isInUse() ? BeanMethodScopes.markedMethodOf(gateway.beanFactory(), beanName) : null;
        // Of a factory bean, the product is what others call. Spring's stand-in for a null bean equals null.
        return marked == null || bean instanceof FactoryBean || bean.equals(null)
                ? result
                : adviseWhole(result, beanName, marked);
    }

    private Object adviseWhole(Object bean, String beanName, Method marked) {
        ServiceDefinition service = gateway.serviceBeingMade(beanName);
        Advisor whole = service == null || service.lifetime() == Lifetime.SINGLETON
                ? new DefaultPointcutAdvisor(BeanMethodScopes.UNMARKED_METHODS, forOthers.getAdvice())
                : forServices.computeIfAbsent(
                        beanName + "#whole", name -> advisorFor(service, BeanMethodScopes.UNMARKED_METHODS));
        return BeanMethodScopes.advise(
                bean, marked, whole, gateway.beanFactory().getBeanClassLoader());
    }

    /** One class may serve as several services, so only the advice can know whose instance it is on. */
    private Advisor advisorFor(ServiceDefinition service, Pointcut methods) {
        return new DefaultPointcutAdvisor(
                methods,
                service.kind() == ServiceDefinition.Kind.DECORATOR
                        ? InScopeAdvice.forDecorators(gateway.scopes())
                        : InScopeAdvice.forService(gateway.targetOf(service), service.lifetime() == Lifetime.SCOPED));
    }

    @Override
    public boolean hasInterestIn(Class<?> type) {
        return (!Infrastructure.has(type) && gateway.models().of(type).inScope())
                || (ScopeNeed.isRunner(type) && isTransient(ClassUtils.getUserClass(type)));
    }

    private boolean isTransient(Class<?> type) {
        return gateway.services().stream()
                .anyMatch(service -> service.type() == type && service.lifetime() == Lifetime.TRANSIENT);
    }
}
