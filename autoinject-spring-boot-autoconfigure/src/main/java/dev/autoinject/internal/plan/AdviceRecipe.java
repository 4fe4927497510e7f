package dev.autoinject.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.target.SingletonTargetSource;

/** All that an advice proxy is, except its target. */
@SuppressWarnings("ReferenceEquality")
record AdviceRecipe(
        Class<?> target,
        Class<?> proxy,
        List<Advisor> advisors,
        List<Class<?>> interfaces,
        boolean byClass,
        boolean exposed,
        boolean preFiltered) {

    static @Nullable AdviceRecipe of(Object bean, Object proxy) {
        return proxy instanceof Advised advised
                        && !advised.isFrozen()
                        && advised.getTargetSource().getClass() == SingletonTargetSource.class
                        && AopProxyUtils.getSingletonTarget(proxy) == bean
                ? new AdviceRecipe(
                        bean.getClass(),
                        proxy.getClass(),
                        List.of(advised.getAdvisors()),
                        List.of(advised.getProxiedInterfaces()),
                        advised.isProxyTargetClass(),
                        advised.isExposeProxy(),
                        advised.isPreFiltered())
                : null;
    }

    boolean isSameAs(@Nullable AdviceRecipe other) {
        return other != null && equals(other) && areSame(advisors, other.advisors);
    }

    /** Advisors can be equal and still hold different aspect instances. */
    static boolean areSame(List<Advisor> first, List<Advisor> second) {
        if (first.size() != second.size()) {
            return false;
        }
        for (int i = 0; i < first.size(); i++) {
            if (first.get(i) != second.get(i)) {
                return false;
            }
        }
        return true;
    }
}
