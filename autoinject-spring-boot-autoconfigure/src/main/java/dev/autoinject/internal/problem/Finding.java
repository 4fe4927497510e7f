package dev.autoinject.internal.problem;

import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.WiringProblem.Severity;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * A problem's parts, before the chain that leads to it is known.
 *
 * @param code the kind of problem
 * @param severity how much it matters
 * @param location the class and member
 * @param cause what is wrong
 * @param details further lines, such as candidates
 * @param fix what to change
 */
public record Finding(Code code, Severity severity, String location, String cause, List<String> details, String fix) {
    private static final int MAX_STEPS = 12;
    private static final int MAX_DETAILS = 8;

    public static Finding error(Code code, String location, String cause, String fix) {
        return new Finding(code, Severity.ERROR, location, cause, List.of(), fix);
    }

    public static Finding warning(Code code, String location, String cause, String fix) {
        return new Finding(code, Severity.WARNING, location, cause, List.of(), fix);
    }

    public static Finding invalid(String location, String cause, String fix) {
        return error(Code.INVALID_DECLARATION, location, cause, fix);
    }

    /** Joins steps with arrows, leaving out the middle of a long path. */
    public static String path(List<String> steps) {
        if (steps.size() <= MAX_STEPS) {
            return String.join(" -> ", steps);
        }
        int end = MAX_STEPS / 2;
        return path(steps.subList(0, end)) + " -> (" + (steps.size() - MAX_STEPS) + " more) -> "
                + path(steps.subList(steps.size() - end, steps.size()));
    }

    public Finding as(Severity other) {
        return new Finding(code, other, location, cause, details, fix);
    }

    public Finding with(List<String> lines) {
        return new Finding(code, severity, location, cause, lines, fix);
    }

    public Finding and(String line) {
        return with(Stream.concat(Stream.of(line), details.stream()).toList());
    }

    public Finding fixedBy(String other) {
        return new Finding(code, severity, location, cause, details, other);
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    /** Writes the message. The chain names the classes that lead to the location, outermost first. */
    public WiringProblem toProblem(List<String> chain) {
        StringJoiner message = new StringJoiner("\n").add(location).add(cause);
        if (chain.size() > 1) {
            message.add("Chain: " + path(chain));
        }
        details.stream().limit(MAX_DETAILS).forEach(message::add);
        if (details.size() > MAX_DETAILS) {
            message.add("... and " + (details.size() - MAX_DETAILS) + " more");
        }
        return new WiringProblem(
                code, severity, location, message.add("Fix: " + fix).toString());
    }

    /** Returns the exception that reports this finding alone. */
    public WiringException toException(List<String> chain) {
        return new WiringException(List.of(toProblem(chain)));
    }
}
