package dev.autoinject;

import dev.autoinject.internal.problem.Report;
import java.util.List;
import org.springframework.beans.BeansException;

/** Reports wiring problems: all of them at start-up, or the one that a look-up met. Its message is the report. */
public final class WiringException extends BeansException {
    private static final long serialVersionUID = 1L;

    private final WiringProblem[] problems;

    /** Creates the report of some problems. */
    public WiringException(List<WiringProblem> problems) {
        super(Report.of(problems));
        this.problems = problems.toArray(WiringProblem[]::new);
    }

    /** Returns every problem, errors first, including those that a long report only counts. */
    public List<WiringProblem> getProblems() {
        return List.of(problems);
    }
}
