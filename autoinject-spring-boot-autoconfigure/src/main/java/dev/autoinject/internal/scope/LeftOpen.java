package dev.autoinject.internal.scope;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A scope that reactive code opened and did not close before it gave its thread up. It must come off that thread at once,
 * but the chain may still use it and close it, so it is closed only with the scope that it was opened in.
 */
@SuppressWarnings("ReferenceEquality")
public final class LeftOpen implements Disposal {
    private static final Reach NOTHING = new Reach(Set.of(), false);

    private final ScopeEntry entry;

    private LeftOpen(ScopeEntry entry) {
        this.entry = entry;
    }

    /** Runs one signal of a scope's work, and leaves the thread as it was. */
    public static void guard(Scope host, Runnable signal) {
        ScopeEntry before = CurrentScope.top();
        boolean held = host.tryHold();
        try {
            signal.run();
        } finally {
            if (CurrentScope.top() != before) {
                handTo(host, before);
                CurrentScope.install(before);
            }
            if (held) {
                host.release();
            }
        }
    }

    /** Notes what is open above a carried scope, before the thread's stack is replaced. */
    public static void beforeRestore() {
        ScopeEntry top = CurrentScope.top();
        ScopeEntry bottom = top;
        while (bottom != null && bottom.below != null) {
            bottom = bottom.below;
        }
        Scope host = bottom == null || bottom == top ? null : bottom.scope();
        if (host != null) {
            handTo(host, bottom);
        }
    }

    private static void handTo(Scope host, @Nullable ScopeEntry base) {
        if (!host.tryHold()) {
            return;
        }
        try {
            for (ScopeEntry left = CurrentScope.top(); left != null && left != base; left = left.below) {
                host.own(new LeftOpen(left));
            }
        } finally {
            host.release();
        }
    }

    @Override
    public void run(Consumer<Throwable> failures) {
        entry.closeScopeIfLeftOpen();
    }

    @Override
    public String name() {
        return "a scope that was left open";
    }

    @Override
    public Object instance() {
        return this;
    }

    @Override
    public boolean awaits() {
        return false;
    }

    @Override
    public Reach reach() {
        return NOTHING;
    }
}
