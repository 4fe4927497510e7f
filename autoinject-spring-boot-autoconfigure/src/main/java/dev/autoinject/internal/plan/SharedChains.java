package dev.autoinject.internal.plan;

import java.lang.ref.WeakReference;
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

    /** Held weakly, since an advisor that was added to a few instances may hold them, or their scope's state. */
    private final List<WeakReference<Variant>> variants = new CopyOnWriteArrayList<>();

    private final AtomicInteger lastSeen = new AtomicInteger();
    private final AdviceRecipe recipe;
    private final AdvisedSupport usual;

    /** The chains of one list of advisors. It is never serialised. */
    @SuppressWarnings("serial")
    private static final class Variant extends AdvisedSupport {
        boolean isFor(List<Advisor> advisors) {
            return AdviceRecipe.areSame(getAdvisorsInternal(), advisors);
        }
    }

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
        for (WeakReference<Variant> reference : variants) {
            Variant variant = reference.get();
            if (variant != null && variant.isFor(advisors)) {
                return variant;
            }
        }
        variants.removeIf(reference -> reference.get() == null);
        // Advisors that were made for one instance would only take the place of others.
        return variants.size() < MOST_VARIANTS && isSeenAgain(advisors) ? add(advisors) : null;
    }

    private boolean isSeenAgain(List<Advisor> advisors) {
        int identity = advisors.stream().mapToInt(System::identityHashCode).reduce(0, (sum, each) -> 31 * sum + each);
        return lastSeen.getAndSet(identity) == identity;
    }

    private AdvisedSupport add(List<Advisor> advisors) {
        Variant chains = new Variant();
        chains.setTargetClass(recipe.target());
        chains.setPreFiltered(recipe.preFiltered());
        chains.addAdvisors(advisors);
        variants.add(new WeakReference<>(chains));
        return chains;
    }
}
