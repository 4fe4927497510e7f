package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import java.util.ArrayList;
import java.util.List;

/** The beans of a type, sorted into those that a point may have and those that {@code types} or visibility keep from it. */
final class SortedCandidates {
    final List<Candidate> fitting = new ArrayList<>(1);
    final List<Candidate> hidden = new ArrayList<>(0);
    final List<Candidate> invisible = new ArrayList<>(0);

    void add(Candidate candidate, Class<?> wanted, Site site) {
        ServiceDefinition service = candidate.service();
        if (service != null && !service.exposure().types().contains(wanted)) {
            hidden.add(candidate);
        } else if (service != null && !service.exposure().admits(site.declaringClass())) {
            invisible.add(candidate);
        } else {
            fitting.add(candidate);
        }
    }

    void addAll(SortedCandidates others) {
        fitting.addAll(others.fitting);
        hidden.addAll(others.hidden);
        invisible.addAll(others.invisible);
    }

    Selection toSelection(Selection.Outcome outcome, List<Candidate> chosen) {
        return new Selection(outcome, List.copyOf(chosen), List.copyOf(hidden), List.copyOf(invisible));
    }
}
