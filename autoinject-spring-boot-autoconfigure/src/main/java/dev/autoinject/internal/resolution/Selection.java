package dev.autoinject.internal.resolution;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.problem.Finding;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What serves an injection point.
 *
 * @param outcome how the search ended
 * @param chosen what is injected, or the rivals if that is ambiguous
 * @param hidden services that have the type, but whose {@code types} hide it
 * @param invisible services whose {@code visibleTo} excludes the class that asks
 * @param keys for a keyed map, the keys of each chosen bean by its name
 * @param problem why the search failed, where only the search can tell
 */
public record Selection(
        Outcome outcome,
        List<Candidate> chosen,
        List<Candidate> hidden,
        List<Candidate> invisible,
        Map<String, List<Object>> keys,
        @Nullable Finding problem) {
    /** Creates a selection without keys or a problem of its own. */
    public Selection(Outcome outcome, List<Candidate> chosen, List<Candidate> hidden, List<Candidate> invisible) {
        this(outcome, chosen, hidden, invisible, Map.of(), null);
    }

    /** Ends the name of the candidate that stands for a scope value type. */
    public static final String VALUE_SUFFIX = "#value";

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
        /** Nothing matches yet, or several candidates do, but a bean that has not been created may change that. */
        UNKNOWN,
        /** Several candidates match equally well. */
        AMBIGUOUS,
        /** The value is no bean, and Spring supplies it: a property, the context, the request. */
        BY_SPRING,
        /** The value is no bean, but the current scope's value of a type. One candidate stands for that type. */
        SCOPE_VALUE
    }

    static Selection ofScopeValue(Class<?> type) {
        return new Selection(
                Outcome.SCOPE_VALUE,
                List.of(new Candidate(type.getName() + VALUE_SUFFIX, type, null, null)),
                List.of(),
                List.of());
    }

    /** Returns the candidates that are injected. */
    public List<Candidate> injected() {
        return outcome == Outcome.AMBIGUOUS || isOpenTie() ? List.of() : chosen;
    }

    /** Returns whether nothing matches, and nothing else is wrong. */
    public boolean isEmpty() {
        return chosen.isEmpty() && outcome != Outcome.BY_SPRING && refusal() == null;
    }

    /** Returns whether several candidates match equally well as far as their definitions tell. */
    public boolean isOpenTie() {
        return outcome == Outcome.UNKNOWN && keys.isEmpty() && chosen.size() > 1;
    }

    /** Returns an open tie as it stands if no bean decides it. */
    public Selection asAmbiguous() {
        return new Selection(Outcome.AMBIGUOUS, chosen, hidden, invisible);
    }

    /** Returns the problem if it is one even for an optional point, as a type that nests without end is. */
    public @Nullable Finding refusal() {
        return problem != null && problem.code() != WiringProblem.Code.MISSING_SERVICE ? problem : null;
    }

    Selection because(@Nullable Finding cause) {
        return new Selection(outcome, chosen, hidden, invisible, keys, cause);
    }
}
