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

    private final Frame frame;

    private LeftOpen(Frame frame) {
        this.frame = frame;
    }

    /** Runs one signal of a scope's work, and leaves the thread as it was. */
    public static void guard(Scope host, Runnable signal) {
        Frame before = Frame.top();
        boolean held = host.tryHold();
        try {
            signal.run();
        } finally {
            if (Frame.top() != before) {
                handTo(host, before);
                Frame.install(before);
            }
            if (held) {
                host.release();
            }
        }
    }

    /** Notes what is open above a carried scope, before the thread's stack is replaced. */
    public static void beforeRestore() {
        Frame top = Frame.top();
        Frame bottom = top;
        while (bottom != null && bottom.below() != null) {
            bottom = bottom.below();
        }
        Scope host = bottom == null || bottom == top ? null : bottom.scope();
        if (host != null) {
            handTo(host, bottom);
        }
    }

    private static void handTo(Scope host, @Nullable Frame base) {
        if (!host.tryHold()) {
            return;
        }
        try {
            for (Frame left = Frame.top(); left != null && left != base; left = left.below()) {
                host.own(new LeftOpen(left));
            }
        } finally {
            host.release();
        }
    }

    @Override
    public void run(Consumer<Throwable> failures) {
        Scope scope = frame.scope();
        if (scope != null) {
            scope.closeIfLeftOpenAs(frame);
        }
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
