package dev.autoinject.internal.plan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;

/** What is learnt about a plan while its steps are composed. */
final class PlanDraft {
    final Set<String> costs = new LinkedHashSet<>();
    final Set<String> called = new LinkedHashSet<>();

    /** What must still be true when the beans have changed. */
    final List<BooleanSupplier> assumptions = new ArrayList<>();

    /**
     * Whether a step runs code that asks {@code RequestInference} whose instance this is, or makes something to
     * dispose.
     */
    boolean notesRequest;

    boolean usesRequest;

    /** How many constructions and calls are inlined. */
    int size = 1;

    /** Notes such a step, and what it costs. */
    void needsNotedRequest(String cost) {
        notesRequest = true;
        costs.add(cost);
    }

    void calls(BeanPostProcessor processor) {
        called.add(ClassUtils.getShortName(processor.getClass()));
        size++;
    }

    /** Returns what each instance costs beyond its construction. */
    List<String> allCosts() {
        List<String> all = new ArrayList<>(costs);
        if (!called.isEmpty()) {
            all.add(0, "each instance goes to " + String.join(", ", called));
        }
        return all;
    }
}
