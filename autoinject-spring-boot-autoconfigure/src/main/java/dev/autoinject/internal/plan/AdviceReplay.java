package dev.autoinject.internal.plan;

import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Stands in for Spring's advising post-processors, which match every advisor against the class again for each instance.
 * Once they have given two instances the very same advisors, which rules out per-instance aspects, later instances get a
 * proxy with those advisors directly.
 */
@SuppressWarnings("ReferenceEquality")
final class AdviceReplay {
    private final List<BeanPostProcessor> advising;
    private final String name;

    /** Held weakly, since an aspect that was made for one instance may hold it. */
    private volatile WeakReference<@Nullable AdviceRecipe> seen = new WeakReference<>(null);

    private volatile @Nullable AdviceProxies confirmed;

    /** The class of the objects that they leave alone. */
    private volatile @Nullable Class<?> ignored;

    AdviceReplay(List<BeanPostProcessor> advising, String name) {
        this.advising = advising;
        this.name = name;
    }

    Object apply(Object bean) throws Throwable {
        AdviceProxies proxies = confirmed;
        if (proxies != null && proxies.targetClass() == bean.getClass()) {
            return proxies.around(bean);
        }
        return bean.getClass() == ignored ? bean : learn(bean);
    }

    private Object learn(Object bean) {
        Advisor[] before = advisorsOf(bean);
        Object result = callEach(advising, bean, name);
        if (result == bean) {
            // They add their advisor to a proxy that is there already.
            if (before.length == advisorsOf(bean).length) {
                ignored = bean.getClass();
            }
            return result;
        }
        AdviceRecipe recipe = AdviceRecipe.of(bean, result);
        if (recipe != null && recipe.isSameAs(seen.get())) {
            confirmed = new AdviceProxies(recipe, result);
        }
        seen = new WeakReference<>(recipe);
        return result;
    }

    private static Advisor[] advisorsOf(Object bean) {
        return bean instanceof Advised advised ? advised.getAdvisors() : new Advisor[0];
    }

    /** Calls post-processors after initialisation, as Spring does. */
    static Object callEach(List<BeanPostProcessor> processors, Object bean, String name) {
        Object current = bean;
        for (BeanPostProcessor processor : processors) {
            Object next = processor.postProcessAfterInitialization(current, name);
            if (next == null) {
                break;
            }
            current = next;
        }
        return current;
    }
}
