package dev.autoinject.internal.resolution;

import java.util.List;

/**
 * What serves an injection point.
 *
 * @param outcome how the search ended
 * @param chosen what is injected, or the rivals if that is ambiguous
 * @param hidden services that have the type, but whose {@code types} hide it
 * @param invisible services whose {@code visibleTo} excludes the class that asks
 */
public record Selection(Outcome outcome, List<Candidate> chosen, List<Candidate> hidden, List<Candidate> invisible) {
    static final Selection BY_SPRING = new Selection(Outcome.BY_SPRING, List.of(), List.of(), List.of());

    /** How a search ended. */
    public enum Outcome {
        /** One candidate is the value. */
        ONE,
        /** The candidates, perhaps none, are the value's elements. */
        MANY,
        /** Nothing matches, so the point's fallback is the value. */
        FALLBACK,
        /** Nothing matches. */
        NONE,
        /** Nothing matches yet, but a bean that has not been created may. */
        UNKNOWN,
        /** Several candidates match equally well. */
        AMBIGUOUS,
        /** The value is no bean, and Spring supplies it: a property, the context, the request. */
        BY_SPRING
    }

    /** Returns the candidates that are injected. */
    public List<Candidate> injected() {
        return outcome == Outcome.AMBIGUOUS ? List.of() : chosen;
    }
}
