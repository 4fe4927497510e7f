package dev.autoinject.benchmarks;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/** JMH's results by name: the class without "Benchmark", the method and any parameters, joined by dots. */
final class Scores {
    private final Map<String, RunResult> results = new LinkedHashMap<>();

    Scores(Collection<RunResult> run) {
        for (RunResult result : run) {
            BenchmarkParams benchmark = result.getParams();
            StringBuilder name =
                    new StringBuilder(benchmark.getBenchmark().replaceAll(".*\\.(\\w+)Benchmark\\.", "$1."));
            benchmark.getParamsKeys().forEach(key -> name.append('.').append(benchmark.getParam(key)));
            results.put(name.toString(), result);
        }
    }

    /** Returns how many times as long the first takes as the second. */
    double ratio(String first, String second) {
        return time(first).getScore() / time(second).getScore();
    }

    /** Returns the bytes that one operation allocates. */
    double bytes(String name) {
        return Objects.requireNonNull(get(name).getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore();
    }

    List<String> lines() {
        return results.keySet().stream()
                .map(name -> String.format(
                        Locale.ROOT,
                        "%-48s %,14.1f +- %,12.1f ns %,12.0f bytes",
                        name,
                        time(name).getScore(),
                        time(name).getScoreError(),
                        bytes(name)))
                .toList();
    }

    private Result<?> time(String name) {
        return get(name).getPrimaryResult();
    }

    private RunResult get(String name) {
        return Objects.requireNonNull(results.get(name), () -> name + " is not among " + results.keySet());
    }
}
