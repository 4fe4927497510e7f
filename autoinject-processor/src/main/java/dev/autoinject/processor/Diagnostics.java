package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Report;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import javax.annotation.processing.Messager;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** Turns findings into compiler errors. */
final class Diagnostics {
    private Diagnostics() {}

    /** Returns a reporter that words each finding as the start-up report does, and reports it once. */
    static BiConsumer<Element, Finding> to(Messager messager) {
        Set<Finding> reported = new HashSet<>();
        return (element, finding) -> {
            if (reported.add(finding)) {
                messager.printMessage(Diagnostic.Kind.ERROR, Report.entry(finding.toProblem(List.of())), element);
            }
        };
    }
}
