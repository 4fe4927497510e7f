package dev.autoinject.internal.resolution;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * The cheapest proof that a bean factory has not changed. It compares what Spring replaces on a change without telling
 * anyone; whoever hears of any other change has it expire. Once it no longer holds, a closer look is needed.
 */
@SuppressWarnings("ReferenceEquality")
public final class Stamp {
    /** A stamp that never holds. */
    public static final Stamp NONE = new Stamp(null, null, null, null);

    private volatile @Nullable DefaultListableBeanFactory beanFactory;
    private final @Nullable Object definitions;
    private final @Nullable Object manualSingletons;
    private final @Nullable Object processors;

    private Stamp(
            @Nullable DefaultListableBeanFactory beanFactory,
            @Nullable Object definitions,
            @Nullable Object manualSingletons,
            @Nullable Object processors) {
        this.beanFactory = beanFactory;
        this.definitions = definitions;
        this.manualSingletons = manualSingletons;
        this.processors = processors;
    }

    /** Nobody would hear of an ancestor's changes; and Spring sorts its post-processors only when it next needs them. */
    static Stamp of(DefaultListableBeanFactory beanFactory) {
        Object processors = FactoryInternals.sortedProcessors(beanFactory);
        return processors == null || beanFactory.getParentBeanFactory() != null
                ? NONE
                : new Stamp(
                        beanFactory,
                        FactoryInternals.definitionNames(beanFactory),
                        FactoryInternals.manualSingletonNames(beanFactory),
                        processors);
    }

    /** Returns whether the definitions, the singletons and the post-processors are as they were. */
    public boolean holds() {
        DefaultListableBeanFactory factory = beanFactory;
        return factory != null
                && definitions == FactoryInternals.definitionNames(factory)
                && manualSingletons == FactoryInternals.manualSingletonNames(factory)
                && processors == FactoryInternals.sortedProcessors(factory);
    }

    void expire() {
        beanFactory = null;
    }
}
