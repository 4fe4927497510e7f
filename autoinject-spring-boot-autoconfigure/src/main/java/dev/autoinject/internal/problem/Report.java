package dev.autoinject.internal.problem;

import dev.autoinject.WiringProblem;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Lays problems out as one numbered report. */
public final class Report {
    /** How many problems are written out; the rest are counted. */
    public static final int MAX_SHOWN = 50;

    private Report() {}

    /** Returns the report's text. */
    public static String of(List<WiringProblem> problems) {
        StringBuilder text =
                new StringBuilder("AutoInject found ").append(totals(problems)).append(':');
        int shown = Math.min(problems.size(), MAX_SHOWN);
        for (int i = 0; i < shown; i++) {
            text.append("\n\n").append(i + 1).append(") ").append(entry(problems.get(i)));
        }
        if (shown < problems.size()) {
            Map<WiringProblem.Code, Integer> rest = new EnumMap<>(WiringProblem.Code.class);
            problems.subList(shown, problems.size()).forEach(problem -> rest.merge(problem.code(), 1, Integer::sum));
            text.append("\n\n... and ").append(problems.size() - shown).append(" more:");
            rest.forEach((code, count) ->
                    text.append("\n   ").append(count).append(' ').append(code));
        }
        return text.toString();
    }

    /** Returns one problem as the report shows it, without its number. */
    public static String entry(WiringProblem problem) {
        String severity =
                problem.severity() == WiringProblem.Severity.ERROR ? "" : " (" + word(problem.severity()) + ")";
        return problem.code() + severity + " at " + problem.message().replace("\n", "\n   ");
    }

    private static String totals(List<WiringProblem> problems) {
        Map<WiringProblem.Severity, Integer> counts = new EnumMap<>(WiringProblem.Severity.class);
        problems.forEach(problem -> counts.merge(problem.severity(), 1, Integer::sum));
        StringJoiner totals = new StringJoiner(", ");
        counts.forEach((severity, count) -> totals.add(count + " " + word(severity) + (count == 1 ? "" : "s")));
        return totals.setEmptyValue("no problem").toString();
    }

    private static String word(WiringProblem.Severity severity) {
        return severity == WiringProblem.Severity.INFO
                ? "note"
                : severity.name().toLowerCase(Locale.ROOT);
    }
}
