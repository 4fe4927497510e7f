package dev.autoinject.internal.resolution;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Tells the library's caches when the bean factory has changed.
 *
 * <p>An application may register a bean, destroy a singleton or add a post-processor at any time, and Spring announces
 * almost none of it. Yet the type index, the answers for injection points, the plans and the injector's look-ups all
 * remember what the factory held. They share one mechanism: each keeps the {@link Revision} in which it was last found
 * right. While that is still the {@linkplain #current() current} revision, it has nothing to do. Otherwise it checks what
 * it depends on, and is usually kept, since most changes concern few beans.
 *
 * <p>A revision ends in one of two ways:
 *
 * <ul>
 *   <li>The factory differs from what the revision recorded. Spring replaces its collections of names, and its cache of
 *       post-processors, on each change, so comparing three references shows that. Where those private fields are not
 *       available, the contents are compared through the public API.
 *   <li>The library hears of a change that those fields do not show, and calls one of the {@code note} methods.
 * </ul>
 *
 * <p>Asking takes no lock while nothing has changed. The monitor only keeps a new revision from overtaking a note, and no
 * bean is created under it.
 */
public final class ChangeDetector {
    private final DefaultListableBeanFactory beanFactory;
    private final @Nullable ChangeDetector parent;
    private volatile @Nullable Revision latest;
    private volatile int ownResets;
    private boolean plansDiscarded;

    ChangeDetector(DefaultListableBeanFactory beanFactory, @Nullable ChangeDetector parent) {
        this.beanFactory = beanFactory;
        this.parent = parent;
    }

    /** Returns the present revision. Ask before reading whatever the revision is to vouch for. */
    public Revision current() {
        Revision known = latest;
        return known != null && known.holds() ? known : examine();
    }

    /** Like {@link #current()}, but also sees a singleton come or go of which the library was not told. */
    Revision examine() {
        Revision known = latest;
        return known != null && known.matches(beanFactory, resets()) ? known : renew();
    }

    private synchronized Revision renew() {
        Revision known = latest;
        int resets = resets();
        if (known != null && known.matches(beanFactory, resets)) {
            return known;
        }
        Revision next = new Revision(beanFactory, resets, known, !plansDiscarded);
        noteChange();
        plansDiscarded = false;
        latest = next;
        return next;
    }

    /** Ends the revision, because more is known of some bean's type than its definition told. */
    public synchronized void noteChange() {
        Revision known = latest;
        if (known != null) {
            known.end();
        }
    }

    /** Ends the revision, here and in child contexts, because a bean definition was removed or replaced. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only written under the monitor.
    public synchronized void noteDefinitionReset() {
        ownResets++;
        noteChange();
    }

    /** Ends the revision, and has the next treat its {@linkplain Revision#processors() post-processors} as new. */
    public synchronized void notePlansDiscarded() {
        plansDiscarded = true;
        noteChange();
    }

    private int resets() {
        return parent == null ? ownResets : ownResets + parent.resets();
    }
}
