package dev.autoinject.internal.resolution;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Keeps a {@link TypeIndex} in step with the bean factory. It takes no lock: threads that race repeat each other's work. */
final class LiveIndex {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final AtomicInteger revision = new AtomicInteger();
    private volatile @Nullable Known known;
    private volatile boolean settled;

    private record Known(TypeIndex index, RegistryState state, int resets, boolean settled) {}

    LiveIndex(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
    }

    TypeIndex current() {
        Known seen = known;
        return seen != null
                        && seen.resets() == catalog.resets()
                        && seen.settled() == settled
                        && seen.state().isCurrent()
                ? seen.index()
                : update(seen);
    }

    /** Returns the revision that the last call of {@link #current()} led to. */
    int revision() {
        return revision.get();
    }

    void settle() {
        settled = true;
    }

    boolean isSettled() {
        return settled;
    }

    private TypeIndex update(@Nullable Known seen) {
        int resets = catalog.resets();
        boolean nowSettled = settled;
        RegistryState state = new RegistryState(beanFactory, seen == null ? null : seen.state());
        List<String> added = seen == null || seen.resets() != resets ? null : state.addedSince(seen.state());
        TypeIndex index;
        if (seen != null && added != null && added.stream().noneMatch(seen.index()::hides)) {
            index = seen.index();
            added.forEach(index::add);
            if (nowSettled != seen.settled()) {
                index.watchAll();
            }
            index.refine();
            if (state.hasLostSingletonsSince(seen.state())) {
                revision.incrementAndGet();
            }
        } else {
            catalog.dropReplaced();
            index = new TypeIndex(beanFactory, catalog, revision);
            if (nowSettled) {
                index.watchAll();
            }
            revision.incrementAndGet();
        }
        known = new Known(index, state, resets, nowSettled);
        return index;
    }
}
