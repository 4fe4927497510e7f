package dev.autoinject.internal.scope;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Disposes instances, dependents before their dependencies. A failure stops nothing. */
public final class DisposalOrder {
    private final List<Disposal> created;
    private final List<Throwable> failures;
    private final Map<String, List<Integer>> byService = new HashMap<>();
    private final Set<String> cleared = new HashSet<>();
    private final BitSet done = new BitSet();

    private DisposalOrder(List<Disposal> created, List<Throwable> failures) {
        this.created = created;
        this.failures = failures;
        for (int i = 0; i < created.size(); i++) {
            byService
                    .computeIfAbsent(created.get(i).name(), key -> new ArrayList<>())
                    .add(i);
        }
    }

    /** Disposes instances given in order of creation, and adds what fails to {@code failures}. */
    public static void run(List<Disposal> created, List<Throwable> failures) {
        // Reverse order of creation is right unless a provider or proxy made a dependency after its dependent.
        DisposalOrder late = anyLate(created) ? new DisposalOrder(created, failures) : null;
        for (int i = created.size() - 1; i >= 0; i--) {
            if (late == null) {
                created.get(i).run(failures::add);
            } else {
                late.dispose(i);
            }
        }
    }

    private static boolean anyLate(List<Disposal> created) {
        for (int i = 0; created.size() > 1 && i < created.size(); i++) {
            if (created.get(i).reach().late()) {
                return true;
            }
        }
        return false;
    }

    private void dispose(int index) {
        if (done.get(index)) {
            return;
        }
        done.set(index);
        Disposal disposal = created.get(index);
        // Who calls whom is a fact about services, so it is asked once for each, however many instances they have.
        if (cleared.add(disposal.name())) {
            byService.values().stream()
                    .filter(group ->
                            calls(created.get(group.get(0)), disposal) && !calls(disposal, created.get(group.get(0))))
                    .flatMap(List::stream)
                    .filter(caller -> !done.get(caller))
                    .sorted(Comparator.reverseOrder())
                    .toList()
                    .forEach(this::dispose);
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
