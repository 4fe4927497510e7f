package dev.autoinject.internal.resolution;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Keeps a {@link TypeIndex} in step with the bean factory. It takes no lock: threads that race repeat each other's work. */
final class LiveIndex {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private volatile @Nullable Known known;
    private volatile boolean settled;

    /** The index, the revision that it is up to date with, and whether start-up was over by then. */
    record Known(TypeIndex types, Revision revision, boolean settled) {}

    LiveIndex(DefaultListableBeanFactory beanFactory, Catalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
    }

    @SuppressWarnings("ReferenceEquality")
    Known current() {
        Known seen = known;
        Revision revision = catalog.changes().examine();
        return seen != null && seen.revision() == revision ? seen : update(seen, revision);
    }

    void settle() {
        settled = true;
        catalog.changes().noteChange();
    }

    private Known update(@Nullable Known seen, Revision revision) {
        boolean nowSettled = settled;
        List<String> added = seen == null ? null : revision.beansAddedSince(seen.revision());
        TypeIndex index;
        if (seen != null && added != null && added.stream().noneMatch(seen.types()::hides)) {
            index = seen.types();
            added.forEach(index::add);
            if (nowSettled != seen.settled()) {
                index.watchAll();
            }
            index.refine();
        } else {
            catalog.dropReplaced();
            index = new TypeIndex(beanFactory, catalog);
            if (nowSettled) {
                index.watchAll();
            }
        }
        Known updated = new Known(index, revision, nowSettled);
        known = updated;
        return updated;
    }
}
