package dev.autoinject.internal.scope;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** Disposes instances, dependents before their dependencies. A failure stops nothing. */
public final class Disposals {
    private Disposals() {}

    /** Disposes instances given in order of creation, and adds what fails to {@code failures}. */
    public static void run(List<Disposal> created, List<Throwable> failures) {
        // Reverse order of creation is right unless a provider or proxy made a dependency after its dependent.
        boolean anyLate = created.size() > 1
                && created.stream().anyMatch(each -> each.reach().late());
        BitSet done = new BitSet();
        for (int i = created.size() - 1; i >= 0; i--) {
            dispose(created, i, anyLate, done, failures);
        }
    }

    private static void dispose(
            List<Disposal> created, int index, boolean anyLate, BitSet done, List<Throwable> failures) {
        if (done.get(index)) {
            return;
        }
        done.set(index);
        Disposal disposal = created.get(index);
        if (anyLate) {
            for (int i = done.previousClearBit(created.size() - 1); i >= 0; i = done.previousClearBit(i - 1)) {
                if (calls(created.get(i), disposal) && !calls(disposal, created.get(i))) {
                    dispose(created, i, true, done, failures);
                }
            }
        }
        disposal.run(failures::add);
    }

    private static boolean calls(Disposal caller, Disposal callee) {
        return caller.reach().names().contains(callee.name());
    }

    /** Returns one exception that holds all the failures. */
    public static IllegalStateException combine(List<Throwable> failures) {
        IllegalStateException all = new IllegalStateException("Disposing services failed " + failures.size()
                + " time(s); all others were disposed. The failures are suppressed in this exception: "
                + failures.stream().limit(10).map(Throwable::toString).collect(Collectors.joining("; ")));
        failures.forEach(all::addSuppressed);
        return all;
    }
}
