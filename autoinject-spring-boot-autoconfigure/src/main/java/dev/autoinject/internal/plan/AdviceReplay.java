package dev.autoinject.internal.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Stands in for Spring's advising post-processors, which match every advisor against the class again for each instance.
 * Once they have given two instances the very same advisors, which rules out per-instance aspects, later instances get a
 * proxy with those advisors directly.
 */
final class AdviceReplay implements BeanPostProcessor {
    private final List<BeanPostProcessor> advising;
    private volatile @Nullable Recipe seen;
    private volatile @Nullable Recipe confirmed;

    private record Recipe(
            Class<?> target,
            Class<?> proxy,
            List<Advisor> advisors,
            List<Class<?>> interfaces,
            boolean byClass,
            boolean exposed,
            boolean preFiltered) {
        static @Nullable Recipe of(Object bean, Object proxy) {
            return proxy instanceof Advised advised
                            && !advised.isFrozen()
                            && AopProxyUtils.getSingletonTarget(proxy) == bean
                    ? new Recipe(
                            bean.getClass(),
                            proxy.getClass(),
                            List.of(advised.getAdvisors()),
                            List.of(advised.getProxiedInterfaces()),
                            advised.isProxyTargetClass(),
                            advised.isExposeProxy(),
                            advised.isPreFiltered())
                    : null;
        }

        /** Advisors can be equal and still hold different aspect instances. */
        @SuppressWarnings("ReferenceEquality")
        boolean isSameAs(@Nullable Recipe other) {
            return equals(other)
                    && other != null
                    && IntStream.range(0, advisors.size()).allMatch(i -> advisors.get(i) == other.advisors.get(i));
        }

        Object applyTo(Object bean) {
            ProxyFactory factory = new ProxyFactory();
            factory.setTarget(bean);
            factory.setProxyTargetClass(byClass);
            factory.setExposeProxy(exposed);
            factory.setPreFiltered(preFiltered);
            interfaces.forEach(factory::addInterface);
            factory.addAdvisors(advisors);
            return factory.getProxy(proxy.getClassLoader());
        }
    }

    AdviceReplay(List<BeanPostProcessor> advising) {
        this.advising = advising;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Recipe recipe = confirmed;
        if (recipe != null && recipe.target() == bean.getClass()) {
            return recipe.applyTo(bean);
        }
        Object proxy = Plan.apply(advising, bean, beanName, false);
        recipe = Recipe.of(bean, proxy);
        if (recipe != null && recipe.isSameAs(seen)) {
            confirmed = recipe;
        }
        seen = recipe;
        return proxy;
    }
}
