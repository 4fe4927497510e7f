package dev.autoinject.internal.plan;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AdvisedSupport;

/** The interceptor chains of one service, which all its instances with the same advisors share. They hold no instance. */
final class SharedChains {
    /** A post-processor may add an advisor to each proxy. If that is a new one each time, there is nothing to share. */
    private static final int MOST_VARIANTS = 4;

    private final List<Variant> variants = new CopyOnWriteArrayList<>();
    private final AtomicInteger lastSeen = new AtomicInteger();
    private final AdviceRecipe recipe;
    private final AdvisedSupport usual;

    private record Variant(List<Advisor> advisors, AdvisedSupport chains) {}

    SharedChains(AdviceRecipe recipe) {
        this.recipe = recipe;
        this.usual = add(recipe.advisors());
    }

    /** Returns the chains of the recipe's own advisors. */
    AdvisedSupport usual() {
        return usual;
    }

    /** Returns the chains of other advisors, unless there are too many sets of them. */
    @Nullable
    AdvisedSupport of(List<Advisor> advisors) {
        for (Variant variant : variants) {
            if (AdviceRecipe.areSame(variant.advisors(), advisors)) {
                return variant.chains();
            }
        }
        // An advisor that was made for one instance may hold it, so only those that two instances had are kept.
        return variants.size() < MOST_VARIANTS && isSeenAgain(advisors) ? add(List.copyOf(advisors)) : null;
    }

    private boolean isSeenAgain(List<Advisor> advisors) {
        int identity = advisors.stream().mapToInt(System::identityHashCode).reduce(0, (sum, each) -> 31 * sum + each);
        return lastSeen.getAndSet(identity) == identity;
    }

    private AdvisedSupport add(List<Advisor> advisors) {
        AdvisedSupport chains = new AdvisedSupport();
        chains.setTargetClass(recipe.target());
        chains.setPreFiltered(recipe.preFiltered());
        chains.addAdvisors(advisors);
        variants.add(new Variant(advisors, chains));
        return chains;
    }
}
