package dev.autoinject.internal.plan;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.AdvisedSupport;

/**
 * The configuration of one instance's advice proxy. It is the instance's own, so {@code Advised} can read and change it
 * as ever, but its chains are matched once for the whole service.
 */
final class InstanceAdvice extends AdvisedSupport {
    private static final long serialVersionUID = 1L;

    /** Both are {@code null} in a deserialised copy, and where this instance has advisors that no other has. */
    private transient @Nullable SharedChains shared;

    private transient @Nullable AdvisedSupport chains;
    private transient boolean building;

    InstanceAdvice(AdviceRecipe recipe, SharedChains shared, Object target) {
        building = true;
        setTarget(target);
        setProxyTargetClass(recipe.byClass());
        setExposeProxy(recipe.exposed());
        setPreFiltered(recipe.preFiltered());
        for (int i = 0; i < recipe.interfaces().size(); i++) {
            addInterface(recipe.interfaces().get(i));
        }
        getAdvisorsInternal().addAll(recipe.advisors());
        building = false;
        this.shared = shared;
        this.chains = shared.usual();
    }

    @Override
    public List<Object> getInterceptorsAndDynamicInterceptionAdvice(Method method, @Nullable Class<?> targetClass) {
        AdvisedSupport known = chains;
        if (known == null) {
            known = findChains();
        }
        return known != null
                ? known.getInterceptorsAndDynamicInterceptionAdvice(method, targetClass)
                : super.getInterceptorsAndDynamicInterceptionAdvice(method, targetClass);
    }

    private @Nullable AdvisedSupport findChains() {
        SharedChains all = shared;
        AdvisedSupport found = all == null ? null : all.of(getAdvisorsInternal());
        if (found == null) {
            shared = null;
        }
        chains = found;
        return found;
    }

    @Override
    public void setTargetSource(@Nullable TargetSource targetSource) {
        super.setTargetSource(targetSource);
        stopSharing();
    }

    @Override
    public void setPreFiltered(boolean preFiltered) {
        super.setPreFiltered(preFiltered);
        stopSharing();
    }

    /** Chains are cached by method alone, so one that was matched for another class must not reach the other instances. */
    private void stopSharing() {
        if (!building) {
            shared = null;
            adviceChanged();
        }
    }

    @Override
    protected void adviceChanged() {
        if (!building) {
            super.adviceChanged();
            chains = null;
        }
    }
}
