package dev.autoinject.internal.integration.task;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.plan.Selective;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;

/**
 * Carries scopes into the {@code @Async} beans that were advised before the library came into use. Their proxies are
 * left as Spring made them, and remembered weakly. At the first use each gets an advisor on either side of Spring's.
 * Replacing Spring's advisor would remove it for a moment, and a call in that moment would not be asynchronous.
 */
public final class EarlierAsyncProxies implements BeanPostProcessor, Ordered, Selective {
    private final Set<Reference<Advised>> waiting = new HashSet<>();
    private final ReferenceQueue<Advised> collected = new ReferenceQueue<>();
    private final ScopeManager scopes;
    private final boolean inUseFromTheStart;
    private boolean inUse;

    private interface BeforeSpring extends MethodInterceptor {}

    public EarlierAsyncProxies(Gateway gateway) {
        this.scopes = gateway.scopes();
        this.inUseFromTheStart = gateway.isInUse();
        gateway.whenInUse(this::adviseWaiting);
    }

    /** The same as Spring's post-processor for {@code @Async}, which this one follows by being defined later. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    /** Services exist only once the library is in use. */
    @Override
    public boolean hasInterestIn(Class<?> type) {
        return false;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Object layer = inUseFromTheStart ? null : bean;
        while (AopUtils.isAopProxy(layer) && layer instanceof Advised proxy) {
            if (asyncAdvisorOf(proxy) != null) {
                add(proxy);
            }
            layer = AopProxyUtils.getSingletonTarget(proxy);
        }
        return bean;
    }

    private synchronized void add(Advised proxy) {
        if (inUse) {
            advise(proxy);
            return;
        }
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            waiting.remove(gone);
        }
        waiting.add(new WeakReference<>(proxy, collected));
    }

    private synchronized void adviseWaiting() {
        waiting.forEach(reference -> Optional.ofNullable(reference.get()).ifPresent(this::advise));
        waiting.clear();
        inUse = true;
    }

    private void advise(Advised proxy) {
        AsyncAnnotationAdvisor springs = asyncAdvisorOf(proxy);
        if (springs == null) {
            return;
        }
        if (proxy.isFrozen()) {
            LogFactory.getLog(EarlierAsyncProxies.class)
                    .warn("The @Async methods of "
                            + AopUtils.getTargetClass(proxy).getName()
                            + " will not get their caller's scope: the proxy was frozen before AutoInject came into use."
                            + " Fix: inject the Injector into some bean.");
            return;
        }
        BeforeSpring before = new AsyncInterceptor(scopes, springs)::beforeSpring;
        MethodInterceptor after = AsyncInterceptor::afterSpring;
        int place = proxy.indexOf(springs);
        // The second half goes in first, since it does nothing without the other.
        proxy.addAdvisor(place + 1, new DefaultPointcutAdvisor(springs.getPointcut(), after));
        proxy.addAdvisor(place, new DefaultPointcutAdvisor(springs.getPointcut(), before));
    }

    /** Returns Spring's advisor, unless the proxy is advised already, as when it is the bean of two names. */
    private static @Nullable AsyncAnnotationAdvisor asyncAdvisorOf(Advised proxy) {
        for (Advisor advisor : proxy.getAdvisors()) {
            if (advisor.getAdvice() instanceof BeforeSpring) {
                return null;
            }
            if (advisor instanceof AsyncAnnotationAdvisor async) {
                return async;
            }
        }
        return null;
    }
}
