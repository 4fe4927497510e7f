package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.DisposalOrder;
import dev.autoinject.internal.scope.Owner;
import java.util.ArrayList;
import java.util.List;

/**
 * Stands in where a transient is the caller's to dispose. If its creation fails half way the caller gets nothing, so the
 * dependencies that were already made are disposed here.
 */
final class ProvisionalOwner implements Owner {
    private final List<Disposal> made = new ArrayList<>(0);
    private volatile boolean leftToCaller;

    @Override
    public void own(Disposal disposal) {
        if (!leftToCaller) {
            made.add(disposal);
        }
    }

    void dispose(Throwable cause) {
        List<Throwable> failures = new ArrayList<>();
        DisposalOrder.run(List.copyOf(made), failures);
        failures.forEach(cause::addSuppressed);
    }

    void leaveToCaller() {
        leftToCaller = true;
        made.clear();
    }
}
