package dev.autoinject.benchmarks;

import java.util.Locale;

/** A measured figure beside what it should be. */
record Target(String subject, double measured, String goal, String verdict) {
    static Target atMost(double limit, String subject, double measured) {
        return new Target(subject, measured, "at most " + limit, verdict(measured <= limit));
    }

    static Target atLeast(double limit, String subject, double measured) {
        return new Target(subject, measured, "at least " + limit, verdict(measured >= limit));
    }

    /** Returns a figure that is only there for comparison. */
    static Target none(String subject, double measured) {
        return new Target(subject, measured, "", "");
    }

    private static String verdict(boolean met) {
        return met ? "met" : "MISSED";
    }

    String line() {
        return String.format(Locale.ROOT, "%-72s %10.2f  %-15s %s", subject, measured, goal, verdict)
                .stripTrailing();
    }
}
