package dev.autoinject.internal.validation;

import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selector;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Runs the rules, and keeps what they found. */
public final class Validator {
    private static final Log logger = LogFactory.getLog("dev.autoinject.validation");

    private final Resolution resolution;
    private final boolean failOnErrors;
    private final boolean allRules;
    private volatile List<WiringProblem> problems = List.of();
    private boolean openQuestions;

    /** Creates a context's validator. {@code UNPROXYABLE} is refused whatever the two flags say. */
    public Validator(Resolution resolution, boolean allRules, boolean failOnErrors) {
        this.resolution = resolution;
        this.allRules = allRules;
        this.failOnErrors = failOnErrors;
    }

    /** Checks the graph as far as it can be known, and throws the report or logs what is new in it. */
    public void validate(Selector.Knowledge knowledge) {
        Graph graph = Graph.of(resolution, knowledge);
        // A member of a superclass is found once for each subclass, and reported once.
        Map<Finding, WiringProblem> found = new LinkedHashMap<>();
        for (Rule rule : rules()) {
            rule.check(graph, (node, finding) -> {
                if (allRules || finding.code() == WiringProblem.Code.UNPROXYABLE) {
                    found.computeIfAbsent(
                            finding,
                            key -> finding.toProblem(
                                    node == null || finding.code() == WiringProblem.Code.CYCLE
                                            ? List.of()
                                            : graph.chainTo(node)));
                }
            });
        }
        List<WiringProblem> all = found.values().stream()
                .sorted(Comparator.comparing(WiringProblem::severity).thenComparing(WiringProblem::location))
                .toList();
        List<WiringProblem> serious = all.stream()
                .filter(problem -> problem.severity() != WiringProblem.Severity.INFO)
                .toList();
        if (serious.stream().anyMatch(this::isFatal)) {
            throw new WiringException(serious);
        }
        Set<WiringProblem> logged = Set.copyOf(problems);
        problems = all;
        openQuestions = allRules && graph.hasOpenQuestions();
        List<WiringProblem> unlogged =
                serious.stream().filter(problem -> !logged.contains(problem)).toList();
        if (!unlogged.isEmpty()) {
            logger.warn(Report.of(unlogged));
        }
        if (logger.isDebugEnabled() && all.size() > serious.size()) {
            logger.debug(Report.of(all.subList(serious.size(), all.size())));
        }
    }

    private boolean isFatal(WiringProblem problem) {
        return problem.code() == WiringProblem.Code.UNPROXYABLE
                || (failOnErrors && problem.severity() == WiringProblem.Severity.ERROR);
    }

    private List<Rule> rules() {
        if (!allRules) {
            return List.of(new ProxyRule(resolution), new InScopeRule(resolution), new DecoratorRule(resolution));
        }
        return List.of(
                new DeclarationRule(resolution),
                new LifetimeRule(),
                new UnresolvedRule(resolution.diagnoses()),
                new AmbiguityRule(resolution.diagnoses()),
                new LeftOutRule(),
                new CycleRule(resolution.beanFactory().isAllowCircularReferences()),
                new DepthRule(),
                new ProxyRule(resolution),
                new InScopeRule(resolution),
                new DecoratorRule(resolution),
                new CaptiveRule(),
                new OptionalRule());
    }

    /** Returns whether the last run had to leave points undecided until more beans exist. */
    public boolean hasOpenQuestions() {
        return openQuestions;
    }

    /** Returns what the last run found. */
    public List<WiringProblem> problems() {
        return problems;
    }
}
