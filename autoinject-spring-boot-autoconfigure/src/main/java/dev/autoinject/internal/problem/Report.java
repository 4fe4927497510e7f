package dev.autoinject.internal.problem;

import dev.autoinject.WiringProblem;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Lays problems out as one numbered report, in which those that have one fix share an entry. */
public final class Report {
    /** How many problems are written out; the rest are counted. */
    public static final int MAX_SHOWN = 50;

    private static final String FIX = "Fix: ";

    /** The fixes of these name what to change, so equal words mean one change. Others' fixes apply at each location. */
    private static final Set<WiringProblem.Code> FIXED_AT_THE_SUPPLIER = EnumSet.of(
            WiringProblem.Code.MISSING_SERVICE,
            WiringProblem.Code.AMBIGUOUS_SERVICE,
            WiringProblem.Code.NOT_EXPOSED,
            WiringProblem.Code.NOT_VISIBLE,
            WiringProblem.Code.UNPROXYABLE,
            WiringProblem.Code.MISSING_PROPERTY);

    private Report() {}

    public static String of(List<WiringProblem> problems) {
        StringBuilder text =
                new StringBuilder("AutoInject found ").append(totals(problems)).append(':');
        List<List<WiringProblem>> groups = groupedByFix(problems);
        // Each fix is shown once before any is shown for a second place.
        int spare = Math.max(0, MAX_SHOWN - groups.size());
        Map<WiringProblem.Code, Integer> rest = new EnumMap<>(WiringProblem.Code.class);
        for (int i = 0; i < groups.size(); i++) {
            List<WiringProblem> group = groups.get(i);
            int shown = i < MAX_SHOWN ? Math.min(group.size(), spare + 1) : 0;
            if (shown > 0) {
                spare -= shown - 1;
                text.append("\n\n").append(i + 1).append(") ").append(entry(group.subList(0, shown)));
            }
            group.subList(shown, group.size()).forEach(problem -> rest.merge(problem.code(), 1, Integer::sum));
        }
        if (!rest.isEmpty()) {
            text.append("\n\n... and ").append(problems.size() - MAX_SHOWN).append(" more:");
            rest.forEach((code, count) ->
                    text.append("\n   ").append(count).append(' ').append(code));
        }
        return text.toString();
    }

    /** Returns one problem as the report shows it, without its number. */
    public static String entry(WiringProblem problem) {
        return entry(List.of(problem));
    }

    /** Writes the first problem whole, and of the others what it has not said already. */
    private static String entry(List<WiringProblem> group) {
        WiringProblem first = group.get(0);
        List<String> lines = new ArrayList<>(first.message().lines().toList());
        Set<String> said = new HashSet<>(lines);
        for (WiringProblem other : group.subList(1, group.size())) {
            List<String> more = new ArrayList<>(List.of(
                    "Also" + (other.severity() == first.severity() ? "" : label(other)) + " at " + other.location()));
            other.message()
                    .lines()
                    .skip(1)
                    .filter(line -> !line.startsWith(FIX) && said.add(line))
                    .forEach(line -> more.add("  " + line));
            lines.addAll(lines.size() - 1, more);
        }
        return first.code() + label(first) + " at " + String.join("\n   ", lines);
    }

    private static String label(WiringProblem problem) {
        return problem.severity() == WiringProblem.Severity.ERROR ? "" : " (" + word(problem.severity()) + ")";
    }

    private static List<List<WiringProblem>> groupedByFix(List<WiringProblem> problems) {
        Map<Object, List<WiringProblem>> groups = new LinkedHashMap<>();
        for (WiringProblem problem : problems) {
            int fix = problem.message().lastIndexOf("\n" + FIX);
            Object key = fix >= 0 && FIXED_AT_THE_SUPPLIER.contains(problem.code())
                    ? problem.code() + problem.message().substring(fix).split(Wording.OR_IF_OPTIONAL, 2)[0]
                    : new Object();
            groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(problem);
        }
        return List.copyOf(groups.values());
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
