package dev.autoinject.internal.scope;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A scope that reactive code opened and had not closed when it gave its thread up.
 *
 * <p>The thread goes on to serve other users, so the scope must come off it at once. But the reactive chain may still
 * use the scope and close it. So it is not closed now; it becomes a disposal of the scope in which it was opened, the
 * host.
 */
@SuppressWarnings("ReferenceEquality")
public final class LeftOpen implements Disposal {
    private static final Reach NOTHING = new Reach(Set.of(), false);

    private final ScopeEntry entry;

    private LeftOpen(ScopeEntry entry) {
        this.entry = entry;
    }

    /**
     * Runs one reactive signal of the host scope's work, and hands the host any scope that the signal leaves on the
     * thread.
     */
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

    /**
     * Does the same for context propagation, which is about to replace this thread's entries. The lowest entry is the
     * host.
     */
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
