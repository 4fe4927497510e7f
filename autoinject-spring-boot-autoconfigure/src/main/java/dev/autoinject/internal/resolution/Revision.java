package dev.autoinject.internal.resolution;

import dev.autoinject.internal.reliance.Reliance;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** A period in which a bean factory did not change, compared by identity. {@link ChangeDetector} explains its use. */
@SuppressWarnings("ReferenceEquality")
public final class Revision {
    /** The factory whose fields {@link #holds()} compares, until the revision ends. It is unset where they prove nothing. */
    private volatile @Nullable DefaultListableBeanFactory watched;

    private volatile boolean ended;
    private final @Nullable Object definitionNames;
    private final @Nullable Object manualSingletonNames;
    private final @Nullable Object processorCache;
    private final boolean readsFields;
    private final RegisteredBeans beans;
    private final List<BeanPostProcessor> processors;

    /** How often a definition has been removed or replaced, in this context and its ancestors. */
    private final int resets;

    Revision(DefaultListableBeanFactory beanFactory, int resets, @Nullable Revision earlier, boolean keepsPlans) {
        this.resets = resets;
        this.readsFields = Reliance.CHANGE_DETECTION.isAvailable();
        // The fields are read first, so a change that the copies miss also ends the revision.
        this.definitionNames = readsFields ? FactoryFields.definitionNames(beanFactory) : null;
        this.manualSingletonNames = readsFields ? FactoryFields.manualSingletonNames(beanFactory) : null;
        this.processorCache = readsFields ? FactoryFields.processorCache(beanFactory) : null;
        this.beans = new RegisteredBeans(beanFactory, readsFields, earlier == null ? null : earlier.beans);
        this.processors = keepsPlans && earlier != null && earlier.hasProcessorsOf(beanFactory)
                ? earlier.processors
                : new ArrayList<>(beanFactory.getBeanPostProcessors());
        // Spring fills its cache only when it next needs the post-processors, and an ancestor has fields of its own.
        this.watched = processorCache != null && beanFactory.getParentBeanFactory() == null ? beanFactory : null;
    }

    /**
     * Returns {@code true} if this is certainly the current revision; after {@code false}, ask the detector. Each look-up
     * of a compiled service calls it, so it must stay a few field reads.
     */
    public boolean holds() {
        DefaultListableBeanFactory factory = watched;
        return factory != null && hasSameFields(factory);
    }

    private boolean hasSameFields(DefaultListableBeanFactory factory) {
        return definitionNames == FactoryFields.definitionNames(factory)
                && manualSingletonNames == FactoryFields.manualSingletonNames(factory)
                && processorCache == FactoryFields.processorCache(factory);
    }

    /** Returns the post-processors. Revisions have the same list object for as long as plans made with it may be kept. */
    public List<BeanPostProcessor> processors() {
        return processors;
    }

    /** Returns whether nothing has changed, by the full comparison that {@link #holds()} abridges. */
    boolean matches(DefaultListableBeanFactory beanFactory, int presentResets) {
        return !ended
                && resets == presentResets
                && beans.areStillRegistered()
                && (!readsFields || hasSameFields(beanFactory))
                && (processorCache != null || hasProcessorsOf(beanFactory));
    }

    /** Returns the names of the new beans, or {@code null} if the beans have changed in any other way too. */
    @Nullable
    List<String> beansAddedSince(Revision earlier) {
        return resets == earlier.resets ? beans.addedSince(earlier.beans) : null;
    }

    void end() {
        ended = true;
        watched = null;
    }

    /** The factory's list is open to anyone, who may replace or move any element. */
    private boolean hasProcessorsOf(DefaultListableBeanFactory beanFactory) {
        int place = 0;
        for (BeanPostProcessor each : beanFactory.getBeanPostProcessors()) {
            if (place == processors.size() || processors.get(place++) != each) {
                return false;
            }
        }
        return place == processors.size();
    }
}
