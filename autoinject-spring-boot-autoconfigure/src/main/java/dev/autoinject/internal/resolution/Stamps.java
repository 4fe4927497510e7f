package dev.autoinject.internal.resolution;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Keeps the one stamp of a bean factory that may still hold. */
public final class Stamps {
    private final AtomicReference<Stamp> latest = new AtomicReference<>(Stamp.NONE);

    Stamps() {}

    /** Returns a stamp of the present state. Take it before looking at what it is to vouch for. */
    public Stamp take(DefaultListableBeanFactory beanFactory) {
        Stamp known = Objects.requireNonNull(latest.get());
        return known.holds() ? known : replaceWith(Stamp.of(beanFactory));
    }

    /** Notes a change that no stamp can see. */
    public void expire() {
        replaceWith(Stamp.NONE);
    }

    @SuppressWarnings("ReferenceEquality")
    private Stamp replaceWith(Stamp next) {
        if (next != latest.get()) {
            Stamp old = Objects.requireNonNull(latest.getAndSet(next));
            if (old != Stamp.NONE) {
                old.expire();
            }
        }
        return next;
    }
}
