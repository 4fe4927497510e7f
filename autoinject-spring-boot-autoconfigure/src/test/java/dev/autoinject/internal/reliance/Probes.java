package dev.autoinject.internal.reliance;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Makes probes fail until it is closed, and shows which entries have been probed since it was made. */
public final class Probes implements AutoCloseable {
    private Probes() {
        close();
    }

    /** Has the probes of these entries look for a field that Spring does not have. */
    public static Probes failing(Reliance... entries) {
        Probes probes = new Probes();
        for (Reliance entry : entries) {
            entry.probeAgainWith(Assumption.field(DefaultListableBeanFactory.class.getName(), "renamed", Object.class));
        }
        return probes;
    }

    public List<Reliance> probed() {
        return Stream.of(Reliance.values()).filter(Reliance::wasProbed).toList();
    }

    public static List<String> membersOnTheClassPath() {
        return Stream.of(Reliance.values())
                .flatMap(entry -> entry.assumptions.stream())
                .filter(each -> each.member() != null && ClassUtils.isPresent(each.owner(), null))
                .map(Assumption::member)
                .toList();
    }

    @Override
    public void close() {
        Stream.of(Reliance.values()).forEach(Reliance::probeAgainWith);
    }
}
