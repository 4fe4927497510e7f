package dev.autoinject.benchmarks;

import static dev.autoinject.benchmarks.Target.atLeast;
import static dev.autoinject.benchmarks.Target.atMost;
import static dev.autoinject.benchmarks.Target.none;

import java.util.List;

/** The JMH benchmarks that are compared with each other, and their targets. */
enum Group {
    REQUEST("RequestBenchmark.six"),
    INTEGRATION("RequestBenchmark.integrated"),
    TRANSACTIONAL("RequestBenchmark.transactional"),
    TRANSIENTS("TransientBenchmark.(?!.*TwoThreads)"),
    DISPOSAL("DisposalBenchmark"),
    FACTORIES("FactoryBenchmark"),
    GENERICS("GenericBenchmark"),
    VALUES("ValueBenchmark"),
    SCOPES("ScopedBenchmark.(?!.*TwoThreads)"),
    THREADS("TwoThreads");

    final String pattern;

    Group(String pattern) {
        this.pattern = pattern;
    }

    /** Returns whether it has a target, and so runs unless others are named. */
    boolean isDefault() {
        return this != SCOPES && this != THREADS;
    }

    List<Target> targets(Scores scores) {
        return switch (this) {
            case REQUEST ->
                List.of(
                        atMost(
                                1.5,
                                "six scoped services / the floor",
                                scores.ratio("Request.sixScoped", "Request.sixFloor")),
                        atLeast(
                                12,
                                "request scope / six scoped services",
                                scores.ratio("Request.sixInRequestScope", "Request.sixScoped")),
                        none(
                                "six scoped services / singletons",
                                scores.ratio("Request.sixScoped", "Request.sixSingletons")));
            case INTEGRATION ->
                List.of(atLeast(
                        8,
                        "request scope / six scoped services, with Spring Integration",
                        scores.ratio("Request.integratedInRequestScope", "Request.integratedScoped")));
            case TRANSACTIONAL ->
                transactional(scores, "Request.transactionalScoped", "Request.transactionalSingleton");
            case TRANSIENTS -> transients(scores);
            // Linear work gives 10 and quadratic work 100. The larger scope also fits the processor's caches less well.
            case DISPOSAL ->
                List.of(atMost(
                        20,
                        "closing a scope of 100,000 transients / of 10,000",
                        scores.ratio("Disposal.close.100000", "Disposal.close.10000")));
            case FACTORIES ->
                List.of(atLeast(
                        3,
                        "Guice's assisted injection / a factory call",
                        scores.ratio("Factory.guice", "Factory.autoInject")));
            // They should cost the same; a tenth is left for the noise between two JVMs.
            case GENERICS ->
                List.of(atMost(
                        1.1,
                        "a closed generic / the class written by hand",
                        scores.ratio("Generic.closed", "Generic.byHand")));
            case VALUES -> scopeValues(scores);
            case SCOPES ->
                List.of(
                        besideSpring(scores, "proxyCall", "a call through a proxy"),
                        besideSpring(scores, "scopeWithOne", "a scope with one plain service"),
                        besideSpring(scores, "scopeWithTen", "a scope with ten plain services"));
            case THREADS ->
                List.of(
                        besideSpring(scores, "scopeWithTenTwoThreads", "ten plain services, on two threads"),
                        none(
                                "ten transients / new, on two threads",
                                scores.ratio("Transient.autoInjectTwoThreads", "Transient.byHandTwoThreads")));
        };
    }

    private static List<Target> transactional(Scores scores, String scoped, String singleton) {
        return List.of(
                atMost(2, "a transactional scoped service / the singleton", scores.ratio(scoped, singleton)),
                atMost(
                        1000,
                        "bytes that it allocates beyond the singleton",
                        scores.bytes(scoped) - scores.bytes(singleton)));
    }

    private static List<Target> transients(Scores scores) {
        return List.of(
                atMost(1.5, "ten transients / new", scores.ratio("Transient.autoInject", "Transient.byHand")),
                none("Dagger / new", scores.ratio("Transient.dagger", "Transient.byHand")),
                none("Guice / ten transients", scores.ratio("Transient.guice", "Transient.autoInject")),
                none("Spring's prototypes / ten transients", scores.ratio("Transient.spring", "Transient.autoInject")),
                atLeast(
                        2,
                        "Guice / ten transients with a post-processor",
                        scores.ratio("Transient.guice", "Transient.postProcessed")));
    }

    private static List<Target> scopeValues(Scores scores) {
        return List.of(
                atMost(
                        5,
                        "a value through a provider / ThreadLocal.get",
                        scores.ratio("Value.provider", "Value.threadLocal")),
                atMost(
                        3,
                        "a call through a per-value proxy / through a scoped proxy",
                        scores.ratio("Value.callAmongTen", "Value.scopedCall")),
                atMost(
                        2,
                        "that call with 10,000 tenants / with 10",
                        scores.ratio("Value.callAmongTenThousand", "Value.callAmongTen")),
                atMost(
                        2,
                        "a new scope and its first call, with 10,000 tenants / with 10",
                        scores.ratio("Value.firstCallAmongTenThousand", "Value.firstCallAmongTen")));
    }

    private static Target besideSpring(Scores scores, String method, String subject) {
        return none(
                "request scope / " + subject,
                scores.ratio("Scoped." + method + ".spring", "Scoped." + method + ".autoinject"));
    }
}
