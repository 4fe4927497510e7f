package dev.autoinject.internal.validation;

import dev.autoinject.WiringException;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.LooseBeans;
import dev.autoinject.internal.resolution.Resolution;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Runs the rules, and keeps what they found. */
public final class Validator {
    private static final Log logger = LogFactory.getLog("dev.autoinject.validation");
    private static final Comparator<WiringProblem> ORDER =
            Comparator.comparing(WiringProblem::severity).thenComparing(WiringProblem::location);

    private final Resolution resolution;
    private final boolean failOnErrors;
    private final boolean allRules;
    private volatile List<WiringProblem> problems = List.of();
    private boolean openQuestions;
    private Map<String, List<InjectionPoint>> openPoints = Map.of();
    private @Nullable Graph awaitingProperties;

    /**
     * {@code UNPROXYABLE} stops start-up whatever the two flags say, since it would hand one user's state to another.
     */
    public Validator(Resolution resolution, boolean allRules, boolean failOnErrors) {
        this.resolution = resolution;
        this.allRules = allRules;
        this.failOnErrors = failOnErrors;
    }

    /** Checks the graph as far as it can be known, and throws the report or logs what is new in it. */
    public void validate(CandidateResolver.Knowledge knowledge) {
        Graph graph = Graph.of(resolution, knowledge);
        List<WiringProblem> found = run(rules(null), graph);
        openQuestions = allRules && graph.hasOpenQuestions();
        if (found.stream().anyMatch(this::isFatal)) {
            // There will be no second look, so this report must also have what would have waited for one.
            throw new WiringException(
                    serious(openQuestions ? run(rules(new LooseBeans(resolution.beanFactory())), graph) : found));
        }
        openPoints = openQuestions && failOnErrors ? UnresolvedRule.openPoints(graph) : Map.of();
        // A bean may still add a property source.
        List<WiringProblem> certain = found.stream()
                .filter(problem -> knowledge == CandidateResolver.Knowledge.EVERYTHING
                        || problem.code() != WiringProblem.Code.MISSING_PROPERTY)
                .toList();
        awaitingProperties = certain.size() < found.size() ? graph : null;
        publish(certain);
    }

    /** Decides what had to wait until the singletons exist. */
    public void finish() {
        if (openQuestions) {
            validate(CandidateResolver.Knowledge.EVERYTHING);
        } else if (awaitingProperties != null) {
            List<WiringProblem> missing = run(List.of(new PropertyRule(resolution.beanFactory())), awaitingProperties);
            awaitingProperties = null;
            publish(Stream.concat(problems.stream(), missing.stream())
                    .sorted(ORDER)
                    .toList());
        }
    }

    private List<WiringProblem> run(List<Rule> rules, Graph graph) {
        // A member of a superclass is found once for each subclass, and reported once.
        Map<Finding, WiringProblem> found = new LinkedHashMap<>();
        for (Rule rule : rules) {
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
        return found.values().stream().sorted(ORDER).toList();
    }

    private static List<WiringProblem> serious(List<WiringProblem> all) {
        return all.stream()
                .filter(problem -> problem.severity() != WiringProblem.Severity.INFO)
                .toList();
    }

    private void publish(List<WiringProblem> all) {
        List<WiringProblem> serious = serious(all);
        Set<WiringProblem> logged = Set.copyOf(problems);
        problems = all;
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

    private List<Rule> rules(@Nullable LooseBeans loose) {
        if (!allRules) {
            return List.of(new ProxyRule(resolution), new InScopeRule(resolution), new DecoratorRule(resolution));
        }
        return List.of(
                new DeclarationRule(resolution),
                new LifetimeRule(),
                new UnresolvedRule(resolution.diagnoses(), loose),
                new AmbiguityRule(resolution.diagnoses(), loose != null),
                new CycleRule(resolution.beanFactory().isAllowCircularReferences()),
                new DepthRule(),
                new ProxyRule(resolution),
                new InScopeRule(resolution),
                new DecoratorRule(resolution),
                new ArgumentsRule(resolution),
                new OpenGenericsRule(),
                new MapKeyRule(resolution),
                new CaptiveRule(),
                new ScopeValueRule(),
                new PerValueRule(),
                new BeanMethodRule(resolution.beanFactory(), resolution.catalog()),
                new ProxiedFieldRule(),
                new PropertyRule(resolution.beanFactory()),
                new IgnoredLifetimeRule(),
                new PointcutRule(resolution.catalog(), resolution.resolver(), resolution.beanFactory()),
                new OptionalRule());
    }

    /** Returns, by bean name, the undecided points that stop start-up unless a bean turns out to serve them. */
    public Map<String, List<InjectionPoint>> openPoints() {
        return openPoints;
    }

    /** Returns what the last run found. */
    public List<WiringProblem> problems() {
        return problems;
    }
}
