package dev.autoinject.autoconfigure;

import dev.autoinject.WiringException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Prints the report in place of a stack trace. It goes first, as Spring's wrappers have analyzers of their own. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class WiringFailureAnalyzer extends AbstractFailureAnalyzer<WiringException> {
    static final String ACTION = "Apply the fix that each error names.";

    @Override
    protected FailureAnalysis analyze(Throwable failure, WiringException cause) {
        return new FailureAnalysis(cause.getMessage(), ACTION, cause);
    }
}
